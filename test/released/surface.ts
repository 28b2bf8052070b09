import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

// What programs rely on, read the same way from a release's build and from today's source.

export const RELEASED_COMMANDS = [
  "solve",
  "check",
  "convert",
  "export",
  "serve",
  "worker",
  "keys",
  "backup",
  "restore",
];

/** One line for each thing that a program may use. `folder` holds modules that end in `extension`. */
export async function surfaceOf(root: string, folder: string, extension: string): Promise<string[]> {
  const load = (path) => import(pathToFileURL(join(root, folder, path + extension)).href);
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const lines = [
    ...Object.keys(manifest.bin).map((name) => `bin ${name}`),
    ...Object.keys(manifest.exports).map((path) => `entry ${path}`),
  ];
  for (const name of RELEASED_COMMANDS)
    lines.push(...commandLines((await load(`cli/${name}`))[`${name}Command`]()));
  for (const entry of ["index", "formats/index"]) {
    const values = Object.entries(await load(entry));
    lines.push(...values.map(([name, value]) => `${entry} exports the ${typeof value} ${name}`));
    lines.push(
      ...exportedNames(readFileSync(join(root, "src", `${entry}.ts`), "utf8")).map(
        (name) => `${entry} names ${name}`,
      ),
    );
  }
  const { LIMITS } = await load("index");
  return [...lines, ...Object.keys(LIMITS).map((key) => `LIMITS has ${key}`)];
}

function commandLines(command, parent = "cascata"): string[] {
  const path = `${parent} ${command.name()}`;
  const demands = [
    ...command.registeredArguments.filter(({ required }) => required).map(() => "an argument"),
    ...command.options.filter(({ mandatory }) => mandatory).map(({ long }) => long),
  ];
  const options = command.options.flatMap(({ long, short, required, argChoices = [] }) => [
    ...[long, short].filter(Boolean).map((flag) => `${path} takes ${flag}${required ? " with a value" : ""}`),
    ...argChoices.map((choice) => `${path} takes ${long} ${choice}`),
  ]);
  return [
    `${path} demands [${demands}]`,
    ...command.registeredArguments.map((_, index) => `${path} takes argument ${index + 1}`),
    ...options,
    ...command.commands.flatMap((child) => commandLines(child, path)),
  ];
}

/** Types too, which an import does not show. */
function exportedNames(source: string): string[] {
  return [...source.matchAll(/export (?:type )?\{([^}]*)\}/g)].flatMap(
    ([, list]) => list.match(/\w+(?=\s*(,|$))/g) ?? [],
  );
}

/** Every field of a JSON Schema by its path, with the required ones apart. */
export function fieldsOf(schema, prefix = ""): { path: string; required: boolean }[] {
  return Object.entries(schema.properties ?? {}).flatMap(([key, field]) => [
    { path: prefix + key, required: schema.required?.includes(key) ?? false },
    ...fieldsOf(field.items ?? field, `${prefix}${key}.`),
  ]);
}

/** All that the recorded server was asked, and that a server on its backup must answer alike. */
export const HISTORY = `{
  me { name role }
  scenarios(filter: { archived: null }, first: 5) { nodes {
    id name tags createdBy archivedAt
    revisions(first: 5) { nodes { id number author message contentHash document warnings { code place message } } }
  } }
  runs(first: 10) { nodes {
    id number status actor tags solverVersion createdAt finishedAt stopReason message lowerBound
    options { gap timeLimitSeconds recovery }
    revision { id contentHash }
    study { name }
    conflicts { kind name periods amount }
    stages { stage iterations }
    multipliers(kinds: [ENERGY, WATER]) { kind name values }
    iterations(first: 2) { totalCount nodes { sequence stage dualValue multipliers(kinds: ENERGY) { name values } } }
    convexified { thermalUnits { name onShare } }
    schedule { totalCost lowerBound gap contentHash document }
  } }
  auditLog(first: 30) { nodes { number createdAt actor action summary } }
}`;
