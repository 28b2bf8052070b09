import { availableParallelism } from "node:os";
import { z } from "zod";

function between(min: number, max: number): z.ZodCoercedNumber {
  const error = `a number from ${min} to ${max}`;
  return z.coerce.number({ error }).min(min, { error }).max(max, { error });
}

function wholeBetween(min: number, max: number): z.ZodCoercedNumber {
  const error = `a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error });
}

const originsError = "origins such as https://app.example.com, with no path, separated by commas";
const origins = z
  .string()
  .transform((list) => list.split(",").map((origin) => origin.trim().replace(/\/$/, "").toLowerCase()))
  .refine(
    (list) => list.every((origin) => URL.canParse(origin) && new URL(origin).origin === origin),
    originsError,
  );

const logLevels = ["debug", "info", "warn", "error", "silent"] as const;

const settingsSchema = z.object({
  databaseUrl: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "a URL that starts with postgresql://")
    .optional(),
  dataDir: z.string().default(".cascata"),
  host: z
    .string()
    .regex(/^[\w.:%-]+$/, "a host name or an IP address")
    .default("127.0.0.1"),
  port: wholeBetween(0, 65_535).optional(),
  corsOrigins: origins.default([]),
  allowForwarded: z.stringbool({ error: "true or false" }).default(false),
  logLevel: z.enum(logLevels, { error: `one of ${logLevels.join(", ")}` }).default("info"),
  workers: wholeBetween(0, 64).default(1),
  solverThreads: wholeBetween(1, 64).optional(),
  solverMemoryMb: wholeBetween(64, 1_048_576).default(4096),
  taskProcesses: wholeBetween(1, 64).default(2),
  taskMemoryMb: wholeBetween(128, 1_048_576).default(2048),
  taskSeconds: between(1, 86_400).default(120),
  leaseSeconds: between(2, 3600).default(8),
  statementSeconds: between(1, 86_400).default(60),
  drainSeconds: between(0, 86_400).default(2),
  maxBodyMb: between(0.01, 256).default(32),
  maxQueryCost: wholeBetween(1000, 1e9).default(1_000_000),
  maxResultFields: wholeBetween(1000, 1e9).default(1_000_000),
  maxQueuedRuns: wholeBetween(1, 1e6).default(1000),
  maxQueuedTasks: wholeBetween(0, 1e6).default(1000),
  maxRequestsPerMinute: wholeBetween(1, 1e9).default(30_000),
  maxSubscriptions: wholeBetween(1, 1e6).default(100),
});

export type SettingName = keyof typeof settingsSchema.shape;
export type Settings = z.infer<typeof settingsSchema> & { solverThreads: number };
export const settingNames = Object.keys(settingsSchema.shape) as SettingName[];

function kebabCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function variableOf(name: SettingName): string {
  return name === "databaseUrl"
    ? "DATABASE_URL"
    : `CASCATA_${kebabCase(name).replaceAll("-", "_").toUpperCase()}`;
}

/** A flag beats its environment variable; an empty value counts as none. Throws with every problem at once. */
export function readSettings(
  flags: Partial<Record<SettingName, unknown>>,
  env: NodeJS.ProcessEnv = process.env,
): Settings {
  const given = (name: SettingName): string | undefined =>
    String(flags[name] ?? env[variableOf(name)] ?? "").trim() || undefined;
  const parsed = settingsSchema.safeParse(
    Object.fromEntries(settingNames.map((name) => [name, given(name)])),
  );
  if (!parsed.success) {
    const problems = parsed.error.issues.map(({ path, message }) => {
      const name = path[0] as SettingName;
      const source = flags[name] === undefined ? variableOf(name) : `--${kebabCase(name)}`;
      // A database URL holds a password.
      return `${source} must be ${message}${name === "databaseUrl" ? "" : `, not ${JSON.stringify(given(name))}`}.`;
    });
    throw new Error([...new Set(problems)].join("\n"));
  }
  const { solverThreads, workers } = parsed.data;
  const coresEach = Math.floor(availableParallelism() / Math.max(workers, 1));
  return { ...parsed.data, solverThreads: solverThreads ?? Math.min(Math.max(coresEach, 1), 8) };
}

/** Variables that look like settings and are none: most likely misspelt. */
export function unknownVariables(env: NodeJS.ProcessEnv = process.env): string[] {
  const known = new Set(settingNames.map(variableOf));
  return Object.keys(env).filter((name) => name.startsWith("CASCATA_") && !known.has(name));
}
