import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Cluster } from "../../src/store/database/embedded/cluster.ts";

/** A folder that only its owner can enter, like /root. `remove` also stops the databases of its `dataDir`s. */
export function privateFolder() {
  const path = mkdtempSync(join(tmpdir(), "cascata-private-"));
  const dataDirs = new Set<string>();
  return {
    path,
    dataDir(name) {
      dataDirs.add(join(path, name));
      return join(path, name);
    },
    async remove() {
      for (const dataDir of dataDirs) await new Cluster(dataDir).stop();
      rmSync(path, { recursive: true, force: true });
    },
  };
}
