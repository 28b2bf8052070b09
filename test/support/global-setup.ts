import { mkdtemp, realpath, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Cluster } from "../../src/store/database/embedded/cluster.ts";
import { compileSource, linkPackage } from "./compile.ts";

/** Makes the run's folder, with the compiled program. The first test that needs PostgreSQL starts it there. */
export default async function setup(project) {
  const dataDir = await realpath(await mkdtemp(join(tmpdir(), "cascata-test-")));
  // Not `provide`: benchmarks use the same helpers, and cannot import vitest.
  process.env.TEST_RUN_FOLDER = dataDir;
  await compileSource();
  await linkPackage();
  project.onTestsRerun(compileSource);
  return async () => {
    await new Cluster(dataDir).stop();
    await rm(dataDir, { recursive: true, force: true });
  };
}
