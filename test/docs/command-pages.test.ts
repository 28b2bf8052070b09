import { chmodSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { LIBRARY, MAIN, ROOT, scratchFolder, start } from "../support/command.ts";

// A block whose language is followed by a file name is saved. An `sh` block is run, and must end with 0 or with
// its `exit=N`. A `text` block holds lines that the run before it printed.

function blocksOf(page: string) {
  const text = readFileSync(join(ROOT, "docs", page), "utf8");
  return [...text.matchAll(/^```(\w+) ?(.*)\n([^]*?)^```$/gm)].map(([, language, note, body]) => ({
    language,
    note,
    body,
  }));
}

/** A project in which `cascata`, as a command and as a package, is the compiled source. */
function project(): string {
  const folder = scratchFolder({
    cascata: `#!/bin/sh\nexec node "${MAIN}" "$@"\n`,
    "first.json": blocksOf("first-scenario.md")[0].body,
  });
  chmodSync(join(folder, "cascata"), 0o755);
  const installed = join(folder, "node_modules/cascata");
  mkdirSync(installed, { recursive: true });
  writeFileSync(join(installed, "package.json"), '{ "type": "module", "exports": "./index.js" }');
  writeFileSync(join(installed, "index.js"), `export * from "${pathToFileURL(LIBRARY)}";`);
  return folder;
}

it.each(["first-scenario.md", "files.md", "cli.md"])(
  "the examples of %s give what the page shows",
  async (page) => {
    const folder = project();
    const env = { PATH: `${folder}:${process.env.PATH}` };
    let printed = "";
    const blocks = blocksOf(page);
    expect(blocks.filter(({ language }) => language === "sh").length).toBeGreaterThan(1);
    for (const { language, note, body } of blocks) {
      if (language === "sh") {
        const { code, stdout, stderr } = await start("sh", ["-ec", body], folder, env).done;
        printed = stdout + stderr;
        expect(code, body + printed).toBe(Number(note.replace("exit=", "")));
      } else if (language === "text") {
        expect(printed).toContain(body);
      } else {
        writeFileSync(join(folder, note), body);
      }
    }
  },
);
