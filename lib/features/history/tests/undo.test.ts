import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { approveRequest } from "@/lib/features/approvals/decide";
import { write } from "@/lib/kernel/write/write";
import { apiClient } from "@/test/support/api-client";
import { hasPostgres, startPostgres } from "@/test/support/postgres";
import { startTestServer, type TestServer } from "@/test/support/server";
import { listEntries } from "../entries";
import { previewUndo, undoEvent } from "../undo";

describe.each(hasPostgres ? ["PGlite", "PostgreSQL"] : ["PGlite"])("undo on %s", (engine) => {
  let server: TestServer;
  let postgres: Awaited<ReturnType<typeof startPostgres>> | undefined;
  beforeAll(async () => {
    postgres = engine === "PostgreSQL" ? await startPostgres() : undefined;
    server = await startTestServer(postgres ? { DATABASE_URL: await postgres.newDatabase() } : {});
  });
  afterAll(async () => {
    await server.close();
    await postgres?.close();
  });

  const latest = async (): Promise<string> =>
    (await server.api.get("audit-events?page[size]=1")).body.data[0].id;
  const revert = (id: string, meta = {}) => server.api.post(`audit-events/${id}/actions/revert`, { meta });
  const flag = async (key: string) => (await server.api.get(`feature-flags/${key}`)).body.data?.attributes;
  const createFlag = (key: string, more = {}) =>
    server.api.create("feature-flags", "feature_flag", { key, flag_type: "boolean", ...more });
  const act = async (key: string, action: string, environment = "production") => {
    await server.api.act(`feature-flags/${key}`, action, { environment });
    return latest();
  };
  const remove = async (path: string) => {
    expect((await server.api.delete(path)).status).toBe(204);
    return latest();
  };

  test("is a new audited change, which can be undone in turn", async () => {
    await createFlag("plain");
    const toggled = await act("plain", "toggle");
    const { status, body } = await revert(toggled, { comment: "wrong flag" });
    expect(status).toBe(200);
    expect(body.data.attributes).toMatchObject({
      action: "flag.reverted",
      resource: "flag/plain",
      comment: "wrong flag",
      changes: ["Turned off in production"],
    });
    expect((await revert(toggled)).body.errors[0].detail).toMatch(/nothing to undo/);
    await revert(body.data.id);
    expect((await flag("plain")).environments.production.enabled).toBe(true);
  });

  test("leaves other environments alone, without asking", async () => {
    await createFlag("two");
    const inProduction = await act("two", "toggle");
    await act("two", "toggle", "staging");
    expect((await revert(inProduction)).status).toBe(200);
    const { environments } = await flag("two");
    expect([environments.production?.enabled ?? false, environments.staging.enabled]).toEqual([false, true]);
  });

  test("names later changes to the same thing, and goes ahead only past those that were seen", async () => {
    await server.api.create("holdouts", "holdout", { key: "ramp", percentage: 1 });
    const setShare = async (percentage: number) => {
      await server.api.replace("holdouts/ramp", "holdout", { percentage });
      return latest();
    };
    const id = await setShare(2);
    const second = await setShare(3);
    const refused = await revert(id);
    expect(refused.status).toBe(409);
    expect(refused.body.errors[0].meta.later).toMatchObject([
      { id: second, lines: ["Changed the share held out from 2% to 3%"] },
    ]);

    const { later, edits } = await previewUndo(server.as("editor"), { id });
    expect(edits).toMatchObject([{ before: { percentage: 3 }, after: { percentage: 1 } }]);
    await setShare(4);
    await expect(undoEvent(server.as("editor"), { id, seenRevision: later[0]!.revision })).rejects.toThrow(
      /from 3% to 4%/,
    );
    expect((await revert(id, { force: true })).status).toBe(200);
    expect((await server.api.get("holdouts/ramp")).body.data.attributes.percentage).toBe(1);
  });

  test("brings back what was deleted with its rule ids, and names a reference that is gone", async () => {
    await server.api.create("segments", "segment", { key: "beta" });
    const rules = [{ variantKey: "on", conditions: [{ operator: "in_cohort", value: "beta" }] }];
    const created = await createFlag("gone", { environments: { production: { rules } } });
    const creation = await latest();
    const flagDeleted = await remove("feature-flags/gone");
    const segmentDeleted = await remove("segments/beta");

    const refused = await revert(flagDeleted);
    expect(refused.status).toBe(409);
    expect(refused.body.errors[0].detail).toContain('There is no segment "beta"');
    await revert(segmentDeleted);
    await revert(flagDeleted);
    expect((await flag("gone")).environments).toEqual(created.attributes.environments);
    await revert(creation, { force: true });
    expect(await flag("gone")).toBeUndefined();
  });

  test("of an edit to something deleted since says so", async () => {
    await createFlag("edited");
    const toggled = await act("edited", "toggle");
    await remove("feature-flags/edited");
    expect((await revert(toggled, { force: true })).body.errors[0].detail).toMatch(/no longer exists/);
  });

  const importKilled = async (...keys: string[]) => {
    const variants = [
      { key: "on", value: true },
      { key: "off", value: false },
    ];
    const environments = { production: { enabled: true, killSwitch: true } };
    const flags = keys.map((key) => ({
      key,
      type: "boolean",
      variants,
      defaultVariantKey: "off",
      environments,
    }));
    return (await server.api.post("import", { dimmer: 1, flags })).body.meta.audit_event_id;
  };
  const production = async (key: string) => (await flag(key))?.environments.production;

  test("takes back an import with the kills that it brought, and brings them again with it", async () => {
    await createFlag("was-off");
    const undone = await revert(await importKilled("was-off", "was-missing"));
    expect(await production("was-off")).toMatchObject({ enabled: false, killSwitch: false });
    expect(await flag("was-missing")).toBeUndefined();
    await revert(undone.body.data.id);
    for (const key of ["was-off", "was-missing"])
      expect(await production(key)).toMatchObject({ enabled: true, killSwitch: true });
  });

  test("leaves an import alone while a newer kill holds its flag", async () => {
    const imported = await importKilled("held");
    await act("held", "kill", "staging");
    expect((await revert(imported, { force: true })).body.errors[0].detail).toMatch(/killed in staging/);
    await act("held", "release", "staging");
    await act("held", "release");
    await act("held", "kill");
    expect((await revert(imported, { force: true })).body.errors[0].detail).toMatch(/killed again/);
    expect((await production("held")).killSwitch).toBe(true);
  });

  test("takes back an import's kills through an approval too", async () => {
    await server.api.create("environments", "environment", { key: "guarded" });
    const { body } = await server.api.post("import", {
      dimmer: 1,
      flags: [
        {
          key: "approved",
          type: "boolean",
          variants: [
            { key: "on", value: true },
            { key: "off", value: false },
          ],
          defaultVariantKey: "off",
          environments: { guarded: { enabled: true, killSwitch: true } },
        },
      ],
    });
    await server.api.replace("environments/guarded", "environment", { protected: true });
    const held = await revert(body.meta.audit_event_id);
    expect(held.status).toBe(202);
    await approveRequest(await server.as("editor"), { id: held.body.data.id });
    expect(await flag("approved")).toBeUndefined();
    await remove("environments/guarded");
  });

  test("lifts a kill switch only when it undoes that very kill", async () => {
    await createFlag("latch");
    const creation = await latest();
    const toggled = await act("latch", "toggle");
    const firstKill = await act("latch", "kill");
    await revert(toggled, { force: true });
    expect((await flag("latch")).environments.production).toMatchObject({ enabled: false, killSwitch: true });
    expect((await revert(creation, { force: true })).status).toBe(409);

    const release = (await revert(firstKill, { force: true })).body.data;
    expect(release.attributes.action).toBe("flag.released");
    expect((await revert(release.id)).body.data.attributes.action).toBe("flag.killed");
    expect((await revert(firstKill, { force: true })).body.errors[0].detail).toMatch(/killed again/);
    expect((await flag("latch")).environments.production.killSwitch).toBe(true);
  });

  test("takes back all edits of one write, from any of its rows", async () => {
    await server.api.create("environments", "environment", { key: "qa" });
    await createFlag("in-qa", { environments: { qa: { enabled: true } } });
    expect((await server.api.delete("environments/qa")).status).toBe(409);
    await server.api.request("DELETE", "environments/qa", { meta: { with_settings: true } });
    expect((await flag("in-qa")).environments.qa).toBeUndefined();

    const id = await latest();
    await expect(undoEvent(server.as("editor"), { id })).rejects.toMatchObject({ code: "forbidden" });
    expect((await revert(id)).status).toBe(200);
    expect((await flag("in-qa")).environments.qa.enabled).toBe(true);
  });

  test("does not bring back a boost that would have expired", async () => {
    const boost = {
      key: "old",
      logger: "app",
      environment: "staging",
      level: "DEBUG",
      expiresAt: "2001-01-01T00:00:00Z",
    } as const;
    await write(server.as("editor"), (change) => change.create("boost", boost));
    await write(server.as("editor"), (change) => change.remove("boost", "old"));
    const [ended] = (await listEntries(server.as("viewer"), { kind: "boost", key: "old" })).items;
    expect((await revert(ended!.id)).body.errors[0].detail).toMatch(/expired/);
  });

  test("brings back a group without the boost that went with it and would have expired", async () => {
    await server.api.create("log_groups", "log_group", { key: "databases", level: "WARN" });
    const boost = { key: "lapsed", group: "databases", environment: "staging", level: "DEBUG" } as const;
    const expiresAt = new Date(Date.now() + 60_000).toISOString();
    await write(server.as("editor"), (change) => change.create("boost", { ...boost, expiresAt }));
    await server.api.delete("log_groups/databases");
    const deletion = await latest();

    vi.setSystemTime(Date.now() + 120_000);
    const undone = await revert(deletion).finally(() => vi.useRealTimers());
    expect(undone.status).toBe(200);
    expect((await server.api.get("log_groups/databases")).body.data.attributes.level).toBe("WARN");
    expect((await server.api.get("boosts/lapsed")).status).toBe(404);
  });

  test("is refused for a viewer, for a key's event and for an unknown id", async () => {
    await createFlag("guarded");
    const id = await latest();
    const viewer = apiClient(server.url, await server.apiKey("viewer"));
    expect((await viewer.post(`audit-events/${id}/actions/revert`)).status).toBe(403);
    expect((await revert(await latest())).body.errors[0].detail).toMatch(/cannot be undone/);
    expect((await revert("no-such-id")).status).toBe(404);
  });
});
