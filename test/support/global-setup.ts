import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Cluster } from "../../src/store/database/embedded/cluster.ts";

/** Names the folder of the shared PostgreSQL and the compiled program. The first test that needs one makes it. */
export default async function setup() {
  const dataDir = await mkdtemp(join(tmpdir(), "cascata-test-"));
  // Not `provide`: benchmarks use the same helpers, and cannot import vitest.
  process.env.TEST_RUN_FOLDER = dataDir;
  return async () => {
    await new Cluster(dataDir).stop();
    await rm(dataDir, { recursive: true, force: true });
  };
}
