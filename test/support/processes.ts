import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { createApiClient } from "./client.ts";
import { compiled, root } from "./compiled.ts";

const running = new Set();

/** The real program in a process of its own, with no setting inherited. */
export function spawnCascata(args, env = {}, entry = [compiled("cli/main.js")]) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(CASCATA_|DATABASE_URL)/.test(name));
  const child = spawn(process.execPath, [...entry, ...args], {
    cwd: root,
    env: { ...Object.fromEntries(inherited), CASCATA_SOLVER_THREADS: "1", ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  const logs = [];
  child.stderr.on("data", (text) => (output.stderr += text));
  createInterface(child.stdout).on("line", (line) => {
    output.stdout += `${line}\n`;
    if (line.startsWith("{")) logs.push(JSON.parse(line));
  });
  const ended = once(child, "close").then(([code]) => {
    running.delete(cascata);
    return { code, ...output };
  });

  const cascata = {
    pid: child.pid,
    logs,
    ended,
    signal: (name) => child.kill(name),
    stop(name = "SIGTERM") {
      child.kill(name);
      return ended;
    },
    /** The `nth` log line with this message, once there is one. */
    async logged(message, nth = 1) {
      for (;;) {
        const line = logs.filter(({ msg }) => msg === message)[nth - 1];
        if (line) return line;
        if (!running.has(cascata))
          throw new Error(`Ended without logging "${message}":\n${output.stdout}${output.stderr}`);
        await sleep(10);
      }
    },
  };
  running.add(cascata);
  return cascata;
}

export async function spawnServer(args, env?, entry?) {
  const server = spawnCascata(["serve", "--port=0", ...args], env, entry);
  return { ...server, ...createApiClient((await server.logged("listening")).url) };
}

export async function spawnWorker(databaseUrl, env?, entry?) {
  const worker = spawnCascata(["worker"], { DATABASE_URL: databaseUrl, ...env }, entry);
  const [solverPid] = (await worker.logged("worker started")).solverPids;
  return { ...worker, solverPid };
}

/** Ends what is still running, with the solvers that a test may have frozen. */
export async function killSpawned() {
  for (const cascata of running) {
    const solverPids = cascata.logs.flatMap((line) => line.solverPids ?? []);
    await cascata.stop("SIGKILL");
    for (const pid of solverPids) if (isAlive(pid)) process.kill(pid, "SIGCONT");
  }
}

export function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
