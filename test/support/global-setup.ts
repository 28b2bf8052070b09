import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Cluster } from "../../src/store/database/embedded/cluster.ts";

/** Names the folder of the shared PostgreSQL. The first test that needs it starts it. */
export default async function setup({ provide }) {
  const dataDir = await mkdtemp(join(tmpdir(), "cascata-test-"));
  provide("sharedDataDir", dataDir);
  return async () => {
    await new Cluster(dataDir).stop();
    await rm(dataDir, { recursive: true, force: true });
  };
}
