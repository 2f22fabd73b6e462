// Records a release, once: `npx tsx test/upgrade/make-fixture.ts VERSION`, after `npm run build`,
// with the requests that make its sample installation in fixtures/VERSION/steps.json.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { ADMIN_KEY, DIMMER, startProcess, startServerProcess } from "../support/process";
import { FIXTURES, readInstallation, runSteps } from "./installation";

const release = process.argv[2];
const server = await startServerProcess({}, ["--api-only"]);
try {
  await runSteps(server.api, release);
  const backup = startProcess([DIMMER, "backup", join(FIXTURES, release, "backup.jsonl.gz")], {
    DIMMER_URL: server.url,
    DIMMER_API_KEY: ADMIN_KEY,
  });
  if ((await backup.exited) !== 0) throw new Error(backup.printed.stderr);
  await writeFile(
    join(FIXTURES, release, "expected.json"),
    `${JSON.stringify(await readInstallation(server.api), null, 1)}\n`,
  );
} finally {
  await server.close();
}
