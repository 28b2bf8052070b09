import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [react()],
  worker: { format: "es" },
  build: {
    outDir: "../../dist/console",
    emptyOutDir: true,
    // The bundle is all that ships of these libraries, so their notices ship with it.
    license: { fileName: "licenses.txt" },
    reportCompressedSize: false,
    // GraphiQL's editor is several megabytes, and only its own page loads it.
    chunkSizeWarningLimit: 5000,
    rolldownOptions: {
      // Directives for the React compiler and for server components mean nothing in this bundle.
      onwarn: (warning, warn) => warning.code === "MODULE_LEVEL_DIRECTIVE" || warn(warning),

      input: ["index.html", "graphiql.html"].map((page) => `${import.meta.dirname}/${page}`),
    },
  },
});
