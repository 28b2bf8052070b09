import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { lchown, mkdir, mkdtemp, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { withConnection } from "../pool.ts";
import { runProgram } from "./binaries.ts";
import { type PidFile, readPidFile, removePidFile } from "./pid-file.ts";
import type { Account, Program } from "./programs.ts";

const NOBODY = { uid: 65534, gid: 65534 };
const START_TIMEOUT_MS = 120_000;

const SERVER_SETTINGS = [
  "listen_addresses=127.0.0.1",
  "unix_socket_directories=",
  "timezone=UTC",
  "max_connections=200",
  "jit=off",
  "log_checkpoints=off",
  // A failed statement can hold a whole case.
  "log_min_error_statement=panic",
];

/** The PostgreSQL under a data folder: `postgres/` holds `data/`, `password` and `server.log`. */
export class Cluster {
  private readonly home: string;

  /** `durable: false` skips every flush to disk and every vacuum, for a database that is about to be thrown away. */
  constructor(
    readonly dataDir: string,
    private readonly durable = true,
  ) {
    this.home = resolve(dataDir, "postgres");
  }

  get exists(): boolean {
    return existsSync(this.home);
  }

  /** Creates and starts it as needed, or adopts a running one; returns its URL. Safe to call from many processes. */
  async start(port?: number): Promise<string> {
    if (!this.exists) await this.create();
    const deadline = Date.now() + START_TIMEOUT_MS;
    for (let launches = 0; Date.now() < deadline;) {
      const file = await this.pidFile();
      const url = file?.live && file.port > 0 && (await this.urlAt(file.port));
      if (url && (await accepts(url))) return url;
      if (file && !file.live) await removePidFile(join(this.home, "data"), file);
      if (file?.live) await sleep(50);
      else if (launches++ < 3) await this.launch(port ?? (await freePort()));
      else break;
    }
    const log = await readFile(join(this.home, "server.log"), "utf8").catch(() => "");
    const lastLines = log.trimEnd().split("\n").slice(-5).join("\n");
    throw new Error(`The embedded PostgreSQL in ${this.home} did not start. Its log ends:\n${lastLines}`);
  }

  async stop(): Promise<void> {
    if (await this.postmaster()) await this.run("pg_ctl", ["stop", "--wait", "--mode=fast"], this.home);
  }

  async runningUrl(): Promise<string | undefined> {
    const postmaster = await this.postmaster();
    return postmaster && this.urlAt(postmaster.port);
  }

  async postmaster(): Promise<{ pid: number; port: number } | undefined> {
    const file = await this.pidFile();
    return file?.live && file.pid > 0 && file.port > 0 ? { pid: file.pid, port: file.port } : undefined;
  }

  private pidFile(): Promise<PidFile | undefined> {
    return readPidFile(join(this.home, "data"), (port) => this.urlAt(port));
  }

  private async urlAt(port: number): Promise<string> {
    const password = await readFile(join(this.home, "password"), "utf8");
    return `postgresql://cascata:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
  }

  /** Built aside and renamed, so that a crash or a rival leaves no half-made cluster. */
  private async create(): Promise<void> {
    const partial = await mkdir(this.dataDir, { recursive: true, mode: 0o700 })
      .then(() => mkdtemp(`${this.home}-`))
      .catch((cause: Error) => {
        throw new Error(`${resolve(this.dataDir)} cannot be the data folder: ${cause.message}`, { cause });
      });
    try {
      await mkdir(join(partial, "data"), { mode: 0o700 });
      await writeFile(join(partial, "password"), randomBytes(24).toString("hex"), { mode: 0o600 });
      const access = ["--username=cascata", "--pwfile=../password", "--auth=scram-sha-256"];
      // The built-in C.UTF-8 folds the case of accented letters, and needs no locale of the machine.
      const text = ["--encoding=UTF8", "--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"];
      const settings = SERVER_SETTINGS.map((setting) => `--set=${setting}`);
      await this.run(
        "initdb",
        [...access, ...text, ...settings, ...(this.durable ? [] : ["--no-sync"])],
        partial,
      );
      await rename(partial, this.home);
    } catch (error) {
      if (!this.exists) throw error;
    } finally {
      await rm(partial, { recursive: true, force: true });
    }
  }

  private async launch(port: number): Promise<void> {
    const options = `-p ${port}${this.durable ? "" : " -c fsync=off -c full_page_writes=off -c autovacuum=off"}`;
    try {
      await this.run("pg_ctl", ["start", "--wait", "--log=../server.log", "-o", options], this.home);
    } catch (error) {
      // A plain exit status may mean a rival start, a port just taken or backends still dying: try again.
      if (typeof (error as { code?: unknown }).code !== "number") throw error;
      await sleep(500);
    }
  }

  private async run(program: Program, args: string[], home: string): Promise<void> {
    const account = await accountFor(home);
    const data = join(home, "data");
    // The child enters the folder while it is still root. Through /proc it then needs no right to the
    // folders above, which its account may lack (under /root).
    const path = account.uid !== undefined && process.platform === "linux" ? "/proc/self/cwd" : data;
    await runProgram(program, [`--pgdata=${path}`, ...args], data, account);
  }
}

/** Root runs PostgreSQL as the cluster's owner, and first gives a cluster of its own to nobody. */
async function accountFor(home: string): Promise<Account> {
  if (process.getuid?.() !== 0) return {};
  const { uid, gid } = await stat(home);
  if (uid !== 0) return { uid, gid };
  for (const entry of [...(await readdir(home, { recursive: true })), ""]) {
    await lchown(join(home, entry), NOBODY.uid, NOBODY.gid);
  }
  return NOBODY;
}

function accepts(url: string): Promise<boolean> {
  return withConnection(url, async () => true).catch(() => false);
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
