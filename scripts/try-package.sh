#!/usr/bin/env bash
# Installs the package in an empty project and uses it as a user would.
# usage: try-package.sh [SPEC]    SPEC is what npm installs, such as git+file://$PWD; without it, a fresh tarball.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
project=$(mktemp -d)
server=
finish() {
  if [ -n "$server" ]; then
    kill "$server" 2>/dev/null || true
    wait "$server" || true
  fi
  rm -rf "$project"
}
trap finish EXIT

spec=${1:-}
if [ -z "$spec" ]; then
  (cd "$root" && npm pack --loglevel=error --pack-destination "$project" >/dev/null)
  spec=$(echo "$project"/cascata-*.tgz)
fi
cd "$project"
echo '{ "private": true, "type": "module" }' >package.json
npm install --loglevel=error --no-audit --no-fund "$spec"
cascata=node_modules/.bin/cascata

echo "The commands"
$cascata convert node_modules/cascata/examples/brazil-2009.json case.xlsx
$cascata solve case.xlsx --out schedule.json --threads 2 --quiet
$cascata check case.xlsx schedule.json

echo "The library and its types"
cat >use.ts <<'END'
import { type Case, parseCase, solve, verifySchedule } from "cascata";
import schema from "cascata/case.schema.json" with { type: "json" };
import { writeScheduleCsv } from "cascata/files";

const source: Case = parseCase({
  formatVersion: 1,
  name: schema.title,
  horizon: { periods: 1, periodMinutes: 60 },
  subsystems: [{ name: "South", demandMw: 3, deficitCost: 7 }],
});
const { schedule } = await solve(source, { signal: AbortSignal.timeout(60_000) });
if (!schedule || Math.abs(verifySchedule(source, schedule).cost.total - 21) > 0.01) throw new Error("Wrong cost.");
console.log(writeScheduleCsv(source, schedule).split("\n")[1]);
// @ts-expect-error A case's fields have types.
source.horizon.periods = "one";
END
"$root/node_modules/.bin/tsc" --strict --module nodenext --target es2023 use.ts
node use.js

echo "The server"
env -u DATABASE_URL $cascata serve --port 0 --example >server.log 2>&1 &
server=$!
node "$root/scripts/try-server.mjs" server.log || (cat server.log && exit 1)
echo "The installed package works."
