import { mkdir, readdir, symlink, writeFile } from "node:fs/promises";
import { dirname, join, relative, resolve } from "node:path";
import { build } from "esbuild";
import { compiled, root } from "./compiled.ts";

// The tests, and every process and thread that they start, load one compiled copy of the source as Node itself
// would. Through Vitest's module runner and tsx, each would transform it again, and the solver would run slower.
// scripts/try-package.sh tries what tsc builds.

const SOURCE = join(root, "src");
/** esbuild lacks tsc's `rewriteRelativeImportExtensions`. */
const RELATIVE_IMPORT = /(\b(?:from |import[ (]\s*)"\.[^"]*)\.ts"/g;

const isCompiled = (path) => /^(?!\.\.|console[\\/]).*(?<!\.d)\.ts$/.test(path);

export async function compileSource() {
  const { outputFiles } = await build({
    entryPoints: (await readdir(SOURCE, { recursive: true }))
      .filter(isCompiled)
      .map((path) => join(SOURCE, path)),
    outdir: compiled(""),
    target: "es2023",
    charset: "utf8",
    sourcemap: "inline",
    sourcesContent: false,
    write: false,
  });
  for (const { path, text } of outputFiles) {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text.replace(RELATIVE_IMPORT, '$1.js"'));
  }
}

/** Gives the compiled copy the rest of the package. */
export async function linkPackage() {
  for (const path of ["package.json", "node_modules", "prisma", "examples", "dist/console"])
    await symlink(join(root, path), compiled(join("..", path)));
}

/** Points the tests' imports of the source at the compiled copy. */
export const importCompiled = {
  name: "import-compiled",
  enforce: "pre",
  resolveId(specifier, importer) {
    // The global set-up runs before there is one.
    if (!process.env.TEST_RUN_FOLDER || !importer || !specifier.startsWith(".")) return;
    const path = relative(SOURCE, resolve(dirname(importer), specifier));
    if (isCompiled(path)) return compiled(path.replace(/\.ts$/, ".js"));
  },
};
