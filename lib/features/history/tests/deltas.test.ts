import { and, eq, isNotNull } from "drizzle-orm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { FEATURES } from "@/lib/features";
import { approveRequest } from "@/lib/features/approvals/decide";
import { getRequest } from "@/lib/features/approvals/read";
import { createSegment, replaceSegment } from "@/lib/features/flags/segments";
import { createRuntime } from "@/lib/kernel/create";
import { auditEvents } from "@/lib/kernel/db/tables";
import { hasPostgres, startPostgres } from "@/test/support/postgres";
import { ALLOW_LOOPBACK, startReceiver } from "@/test/support/receiver";
import { startTestServer, type TestServer } from "@/test/support/server";
import { compactHistory } from "../compact";
import { exportHistory } from "../csv";
import { configurationAt } from "../documents-at";
import { listEntries } from "../entries";
import { AUDIT_HEADER, readerOf, rebuildRows } from "../rebuild";
import { bytesIn, createLargeFlag, eventsOf, inList, randomIds, toggle } from "./support";

describe.for(["embedded", "postgresql"])("history of large documents, on %s", (engine) => {
  if (engine === "postgresql" && !hasPostgres) return test.skip("needs PostgreSQL's programs");
  let postgres;
  let server: TestServer;
  const held = () => server.scope.config.current();
  const setIds = (id: string, ids: string[]) =>
    replaceSegment(server.as("editor"), { id, conditions: inList(ids) });

  beforeAll(async () => {
    postgres = engine === "postgresql" ? await startPostgres() : undefined;
    server = await startTestServer({
      ...ALLOW_LOOPBACK,
      ...(postgres && { DATABASE_URL: await postgres.newDatabase() }),
    });
  });
  afterAll(async () => {
    await server.close();
    await postgres?.close();
  });

  test("costs what changed, and still tells a webhook, the CSV and undo what that was", async ({
    onTestFinished,
  }) => {
    const receiver = await startReceiver();
    onTestFinished(() => receiver.close());
    const ids = randomIds(20_000);
    await createLargeFlag(server.api, "large", ids);
    await createSegment(server.as("editor"), { key: "large", conditions: inList(ids) });
    const hook = await server.api.create("webhooks", "webhook", {
      name: "hook",
      url: `${receiver.url}/hook`,
    });
    const before = await bytesIn(server.runtime, "audit_history");

    await toggle(server.api, "large");
    const { receipt } = await setIds("large", ids.toSpliced(7_000, 1));
    await server.api.act(`audit-events/${receipt.auditEventId}`, "revert");

    expect((await bytesIn(server.runtime, "audit_history")) - before).toBeLessThan(3_000);
    expect(await bytesIn(server.runtime, "webhook_deliveries")).toBeLessThan(5_000);
    expect(held().segment.get("large")!.conditions).toEqual(inList(ids));
    await expect.poll(() => receiver.at("/hook")[1]?.body).toContain("Removed 1 value");
    let csv = "";
    for await (const chunk of await exportHistory(server.as("viewer"), { key: "large" })) csv += chunk;
    expect(csv).toMatch(
      new RegExp(`Added 1 value.*${ids[7_000]}.*Removed 1 value.*Turned on in staging`, "s"),
    );
    await server.api.delete(`webhooks/${hook.id}`);
  });

  test("gives every version back exactly, across whole copies and a deletion", async () => {
    let ids = randomIds(80);
    const versions: { at: Date; document: object | null }[] = [];
    const note = () => versions.push({ at: new Date(), document: held().segment.get("chain") ?? null });
    for (let step = 0; step < 24; step++) {
      ids = [...ids.toSpliced(step, 1), ...randomIds(1)];
      if (step === 15) await server.api.delete("segments/chain");
      else if (held().segment.has("chain")) await setIds("chain", ids);
      else await createSegment(server.as("editor"), { key: "chain", conditions: inList(ids) });
      note();
      // Times are kept to the millisecond.
      await expect.poll(() => Date.now(), { interval: 1 }).toBeGreaterThan(+versions.at(-1)!.at);
    }
    const { key, delta, after } = auditEvents;
    const copies = and(eq(key, "chain"), isNotNull(delta), isNotNull(after));
    expect(await server.runtime.database.sql.$count(auditEvents, copies)).toBeGreaterThan(1);

    const events = await eventsOf(server.api, "segment/chain");
    expect(events.map((event) => JSON.stringify([event.before, event.after]))).toEqual(
      versions.map(({ document }, i) => JSON.stringify([versions[i - 1]?.document ?? null, document])),
    );
    for (const [i, { at, document }] of versions.entries()) {
      expect((await server.api.get(`audit-events/${events[i].id}`)).body.data.attributes.after).toEqual(
        document,
      );
      expect((await configurationAt(server.scope, at)).segment.get("chain") ?? null).toEqual(document);
    }
  });

  test("a page is answered however much its documents hold", async () => {
    await createSegment(server.as("editor"), { key: "huge", conditions: inList(["a"]) });
    for (const id of ["b", "c"]) await setIds("huge", [id]);
    const bytes = 2 ** 30;
    await server.runtime.database.sql.update(auditEvents).set({ bytes }).where(eq(auditEvents.key, "huge"));
    const events = await eventsOf(server.api, "segment/huge");
    expect(events.map(({ after }) => after.conditions[0].value)).toEqual([["a"], ["b"], ["c"]]);
  });

  test("rows of 0.1.0 are read whole though they are compacted meanwhile", async () => {
    const { runtime } = server;
    const { sql } = runtime.database;
    await createLargeFlag(server.api, "aged", randomIds(20_000));
    for (let i = 0; i < 6; i++) await toggle(server.api, "aged");
    const events = await eventsOf(server.api, "flag/aged");
    for (const { id, before, after } of events) {
      const whole = { before, after, delta: null, bytes: null, chainBytes: 0 };
      await sql.update(auditEvents).set(whole).where(eq(auditEvents.id, id));
    }
    const headers = await sql.select(AUDIT_HEADER).from(auditEvents).where(eq(auditEvents.key, "aged"));

    const read = new Map<string, string>();
    for await (const { id, before, after } of rebuildRows(readerOf(runtime.defaultScope), headers)) {
      if (read.size === 0) await compactHistory(runtime, new AbortController().signal);
      read.set(id, JSON.stringify([before, after]));
    }
    expect(events.map(({ id, before, after }) => read.get(id) === JSON.stringify([before, after]))).toEqual(
      events.map(() => true),
    );
  });

  test("says so where rows were deleted by hand, and never makes a version up", async () => {
    await createLargeFlag(server.api, "holed", randomIds(2_000));
    for (let i = 0; i < 3; i++) await toggle(server.api, "holed");
    const [, first, second] = await eventsOf(server.api, "flag/holed");
    await server.runtime.database.sql.delete(auditEvents).where(eq(auditEvents.id, second.id));

    const { status, body } = await server.api.get(`audit-events/${first.id}`);
    expect([status, body.errors[0].detail]).toEqual([409, expect.stringContaining("cannot be rebuilt")]);
    const { items } = await listEntries(server.as("viewer"), { key: "holed" });
    expect(items[1]!.lines).toEqual([expect.stringContaining("no longer in the history")]);
  });

  // An embedded database has one node.
  if (engine === "postgresql")
    test("brings another node level, by deltas or else by a reload", async ({ onTestFinished }) => {
      const ids = randomIds(2_000);
      await createSegment(server.as("editor"), { key: "followed", conditions: inList(ids) });
      const other = await createRuntime(server.runtime.settings, FEATURES);
      onTestFinished(() => other.close());
      const resets: boolean[] = [];
      other.events.on("change", ({ reset }) => resets.push(reset));
      const expectLevel = async () => {
        await Promise.all([other.head.sync(), other.head.sync()]);
        const [theirs, ours] = [other, server.runtime].map(({ defaultScope: { config } }) =>
          config.stored(config.current().segment.get("followed")!),
        );
        expect(theirs).toEqual(ours);
      };

      for (const count of [1, 2, 3]) await setIds("followed", ids.slice(count));
      await expectLevel();
      expect(resets).toEqual([false]);

      const { receipt } = await setIds("followed", ids.slice(4));
      await setIds("followed", ids.slice(5));
      await server.runtime.database.sql.delete(auditEvents).where(eq(auditEvents.revision, receipt.revision));
      await expectLevel();
      expect(resets).toEqual([false, true]);
    });

  test("a change request costs what it asks for, and applies after other changes", async () => {
    await createLargeFlag(server.api, "asked", randomIds(2_000));
    const asked = held().flag.get("asked");
    await server.api.replace("environments/production", "environment", { protected: true });
    const { id } = await toggle(server.api, "asked", "production");
    expect(await bytesIn(server.runtime, "change_requests")).toBeLessThan(1_500);

    await toggle(server.api, "asked", "staging");
    await approveRequest(server.as("editor"), { id });
    expect(held().flag.get("asked")!.environments).toMatchObject({
      production: { enabled: false },
      staging: { enabled: true },
    });
    const production = { ...asked!.environments.production, enabled: false };
    expect((await getRequest(server.as("viewer"), { id })).edits).toEqual([
      { kind: "flag", key: "asked", before: asked, after: { ...asked, environments: { production } } },
    ]);
  });

  test("a request that can no longer be rebuilt holds up no kill", async () => {
    await server.api.replace("environments/production", "environment", { protected: true });
    const { id } = await toggle(server.api, "large", "production");
    for (let i = 0; i < 3; i++) await toggle(server.api, "large", "staging");
    const events = await eventsOf(server.api, "flag/large");
    await server.runtime.database.sql.delete(auditEvents).where(eq(auditEvents.id, events.at(-2).id));
    expect((await server.api.get(`change-requests/${id}`)).status).toBe(409);

    await server.api.act("feature-flags/large", "kill", { environment: "production" });
    expect((await server.api.get("change-requests?filter[status]=outdated")).body.data).toMatchObject([
      { id },
    ]);
  });
});
