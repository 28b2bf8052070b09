import { existsSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import express, { type RequestHandler, Router } from "express";
import { Refusal } from "./refusal.ts";

const BUNDLE = fileURLToPath(new URL("../../../dist/console", import.meta.url));

/** Serves the console's bundle. Its pages hold no data, so they need no key. */
export function consolePages(folder = BUNDLE): Router {
  const page =
    (file: string): RequestHandler =>
    (_request, response) => {
      if (!existsSync(join(folder, file)))
        throw new Refusal("NOT_FOUND", "The console is not built. Run: npm run build");
      // With `root`, a dot in the name of a folder above (~/.npm) does not make the page a hidden file.
      response.sendFile(file, { root: folder, headers: { "Cache-Control": "no-cache" } });
    };
  const exceptFiles: RequestHandler = ({ path }, _response, next) =>
    path.startsWith("/assets/") || (extname(path) && path.lastIndexOf("/") === 0) ? next("route") : next();

  return (
    Router()
      // Assets carry their hash in their names.
      .use(
        "/assets",
        express.static(join(folder, "assets"), { immutable: true, maxAge: "1y", redirect: false }),
      )
      .use(express.static(folder, { index: false, redirect: false }))
      .get("/graphiql", page("graphiql.html"))
      .get("/{*view}", exceptFiles, page("index.html"))
  );
}
