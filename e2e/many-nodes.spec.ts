import { test } from "@playwright/test";
import { hasPostgres, startPostgres } from "@/test/support/postgres";
import { startProcess, startServerProcess } from "@/test/support/process";
import { expect, signIn } from "./support/fixtures";
import { openLive } from "./support/steps";

const cleanUps: (() => Promise<unknown>)[] = [];
test.afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

test("a write on one node reaches the browser and the SDK on another, where the same session counts", async ({
  page,
}) => {
  test.skip(!hasPostgres, "needs PostgreSQL's programs");
  const postgres = await startPostgres();
  cleanUps.push(postgres.close);
  const DATABASE_URL = await postgres.newDatabase();
  const [one, two] = await Promise.all([1, 2].map(() => startServerProcess({ DATABASE_URL })));
  cleanUps.push(one.close, two.close);

  await one.api.create("feature-flags", "feature_flag", { key: "new-checkout", flag_type: "boolean" });
  const service = startProcess(["examples/service/index.mjs"], {
    DIMMER_URL: two.url,
    DIMMER_SDK_KEY: await one.sdkKey(),
  });
  cleanUps.push(() => service.stop("SIGKILL"));
  await service.waitFor(/service started/);
  await signIn(page.context(), one.url);
  await openLive(page, `${two.url}/flags`);
  const toggle = page.getByRole("switch", { name: "new-checkout in Production" });
  await expect(toggle).not.toBeChecked();

  await one.api.act("feature-flags/new-checkout", "toggle", { environment: "production" });
  await expect(toggle).toBeChecked();
  await service.waitFor(/"reasons":\{"default":24\},"msg":"flag changed"/);
});
