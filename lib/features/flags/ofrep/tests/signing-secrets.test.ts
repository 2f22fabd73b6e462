import { signContext } from "@dimmer/sdk";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { signingSecrets } from "@/lib/features/access/tables";
import { auditEvents } from "@/lib/kernel/db/tables";
import { apiClient } from "@/test/support/api-client";
import { openStream } from "@/test/support/event-stream";
import { hasPostgres, startPostgres } from "@/test/support/postgres";
import { startTestServer } from "@/test/support/server";
import { addFlag, newSigningSecret, ofrepClient, onWhen, useOfrep, VISIBLE } from "./support";

const live = useOfrep();
afterEach(() => void vi.useRealTimers());

/** A new environment with a signing secret, and a way to ask which secrets work in it. */
async function environmentWithSecret(key: string) {
  const { server } = live;
  await server.api.create("environments", "environment", { key });
  const clientKey = await server.api.create("api-keys", "api_key", {
    name: key,
    key_type: "CLIENT",
    environment: key,
  });
  const browser = ofrepClient(server.url, clientKey.attributes.key);
  return {
    keyId: clientKey.id,
    first: await newSigningSecret(server, key),
    rotate: async (meta?: object): Promise<string> =>
      (await server.api.act(`signing-secrets/${key}`, "rotate", meta)).attributes.secret,
    working: (...secrets: string[]) =>
      Promise.all(
        secrets.map(
          async (secret) =>
            (await browser.all({ signedContext: signContext({}, { secret }) })).status === 200,
        ),
      ),
  };
}

test("old secrets work through their grace, which a second rotation does not cut short", async () => {
  const { first, rotate, working } = await environmentWithSecret("graceful");
  const second = await rotate({ grace_seconds: 600 });
  const third = await rotate();
  expect(await working(first, second, third)).toEqual([true, true, true]);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 601_000 });
  expect(await working(first, second, third)).toEqual([false, true, true]);
  await live.server.api.act("signing-secrets/graceful", "end-grace");
  expect(await working(second, third)).toEqual([false, true]);
});

test("a rotation without grace ends every old secret, and a deletion all", async () => {
  const { first, rotate, working } = await environmentWithSecret("leaked");
  const [second, third] = [await rotate(), await rotate({ grace_seconds: 0 })];
  expect(await working(first, second, third)).toEqual([false, false, true]);
  expect((await live.server.api.delete("signing-secrets/leaked")).status).toBe(204);
  expect(await working(third)).toEqual([false]);
});

test("a secret is shown once, and reaches no audit row", async () => {
  const { first, rotate } = await environmentWithSecret("audited");
  const second = await rotate();
  const { api, runtime } = live.server;
  const read = await api.get("signing-secrets/audited");
  expect(read.body.data).toMatchObject({
    id: "audited",
    attributes: { last_four: second.slice(-4), version: 2 },
  });
  const rows = (await runtime.database.sql.select().from(auditEvents)).filter(({ key }) => key === "audited");
  expect(rows.map(({ action }) => action)).toEqual(
    expect.arrayContaining(["signing_secret.created", "signing_secret.rotated"]),
  );
  const shown = JSON.stringify([
    rows,
    read.body,
    (await api.get("signing-secrets")).body,
    (await api.get("export")).body,
  ]);
  for (const secret of [first, second]) expect(shown).not.toContain(secret.slice(9, 30));
});

test("a secret goes with its environment, and a new one of that name has none", async () => {
  const { api, runtime } = live.server;
  const { first, keyId } = await environmentWithSecret("passing");
  await api.act(`api-keys/${keyId}`, "revoke");
  expect((await api.delete("environments/passing")).status).toBe(204);
  expect(JSON.stringify(await runtime.database.sql.select().from(signingSecrets))).not.toContain(first);
  const again = await environmentWithSecret("passing");
  expect(await again.working(first, again.first)).toEqual([false, true]);
});

test("it survives a restart", async () => {
  const { first, working } = await environmentWithSecret("lasting");
  await live.server.stop();
  await live.server.start();
  await expect.poll(() => working(first)).toEqual([true]);
});

test("only an admin may manage it, and bad input is refused", async () => {
  await environmentWithSecret("guarded");
  const [{ api }, editor] = [live.server, apiClient(live.server.url, await live.server.apiKey("editor"))];
  const creation = (environment: unknown) => ({
    data: { type: "signing_secret", attributes: { environment } },
  });
  const rotation = "signing-secrets/guarded/actions/rotate";
  const answers = await Promise.all([
    editor.get("signing-secrets"),
    editor.get("signing-secrets/guarded"),
    editor.post("signing-secrets", creation("staging")),
    editor.post(rotation),
    editor.post("signing-secrets/guarded/actions/end-grace"),
    editor.delete("signing-secrets/guarded"),
    api.post("signing-secrets", creation("guarded")),
    api.post(rotation, { meta: { version: 9 } }),
    api.post("signing-secrets", creation("nowhere")),
    api.post("signing-secrets", creation(7)),
    api.post(rotation, { meta: { grace_seconds: -1 } }),
    api.post("signing-secrets/staging/actions/rotate"),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([
    403, 403, 403, 403, 403, 403, 409, 409, 400, 400, 400, 404,
  ]);
});

describe.skipIf(!hasPostgres)("two nodes on PostgreSQL", () => {
  test("share secrets, ETags and tickets, and keep serving while the database is away", async () => {
    const postgres = await startPostgres();
    const variables = { DATABASE_URL: await postgres.newDatabase(), DIMMER_LOG_LEVEL: "SILENT" };
    const [one, two] = [await startTestServer(variables), await startTestServer(variables)];
    onTestFinished(async () => {
      await Promise.all([one.close(), two.close()]);
      await postgres.close();
    });
    const key = await one.clientKey();
    const [first, second] = [ofrepClient(one.url, key), ofrepClient(two.url, key)];
    await addFlag(one, "pro", onWhen("plan", "eq", "pro"), VISIBLE);
    const signedWith = (secret: string) => ({ signedContext: signContext({ plan: "pro" }, { secret }) });
    const old = signedWith(await newSigningSecret(one));
    await expect.poll(() => second.value("pro", old)).toBe(true);

    const rotated = await one.api.act("signing-secrets/production", "rotate", { grace_seconds: 0 });
    const current = signedWith(rotated.attributes.secret);
    await expect.poll(async () => (await second.all(old)).status).toBe(400);

    await postgres.stop();
    expect(await second.value("pro", current)).toBe(true);
    const etag = (await first.all(current)).headers.get("etag")!;
    expect((await second.all(current, { "if-none-match": etag })).status).toBe(304);
    const stream = await openStream(two.url + (await first.streamPath()), {});
    expect(stream.response.statusCode).toBe(200);
    stream.close();
  });
});
