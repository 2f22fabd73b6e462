import fc from "fast-check";
import { afterAll, afterEach, beforeAll, expect, test, vi } from "vitest";
import { isDimmerError } from "@/lib/base/errors";
import type { Change } from "@/lib/kernel/write/change";
import { write } from "@/lib/kernel/write/write";
import { startTestServer, type TestServer } from "@/test/support/server";
import { getSnapshot } from "../snapshot-at";

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterAll(() => server.close());
afterEach(() => vi.useRealTimers());

const ENVIRONMENTS = ["staging", "production"];
const VARIANTS = [
  { key: "on", value: true },
  { key: "off", value: false },
];
const oneOf = fc.constantFrom;
const key = oneOf("a", "b");
const environment = oneOf(...ENVIRONMENTS);
const level = oneOf("DEBUG", "WARN", "ERROR");

/** A document to put, or the key of one to remove. Some name what does not exist, and are refused. */
const step = fc.oneof(
  fc
    .tuple(
      key,
      environment,
      fc.boolean(),
      fc.nat(100),
      fc.option(key, { freq: 2 }),
      oneOf(false, false, true),
    )
    .map(([key, environment, enabled, rolloutPercentage, segment, archived]) => {
      const conditions = segment ? [{ operator: "in_cohort", value: segment }] : [];
      const environments = {
        [environment]: { enabled, rules: [{ id: "r", conditions, rolloutPercentage, variantKey: "on" }] },
      };
      return [
        "flag",
        { key, type: "boolean", variants: VARIANTS, defaultVariantKey: "off", archived, environments },
      ];
    }),
  fc
    .tuple(key, fc.nat(9))
    .map(([key, value]) => ["segment", { key, conditions: [{ attribute: "n", operator: "gt", value }] }]),
  fc.record({ key, percentage: fc.nat(100) }).map((holdout) => ["holdout", holdout]),
  fc.record({ key, level }).map((group) => ["group", group]),
  fc.record({ key, level, group: fc.option(key, { freq: 2 }) }).map((logger) => ["logger", logger]),
  fc
    .record({ key, logger: key, environment, level, expiresAt: oneOf("2999-01-01T00:00:00Z") })
    .map((boost) => ["boost", boost]),
  { weight: 2, arbitrary: fc.tuple(oneOf("flag", "segment", "holdout", "group", "logger", "boost"), key) },
);

function stage(change: Change, [kind, target]: any[]) {
  if (typeof target === "string") change.remove(kind, target);
  else change.put(kind, target);
}

function servedNow(environment: string) {
  const { version, epoch, revision, ...content } = JSON.parse(
    server.scope.snapshots.get(environment)!.json().toString(),
  );
  return content;
}

const snapshotAt = (environment: string, time: number) =>
  getSnapshot(server.as("viewer"), { environment, at: new Date(time).toISOString() });

test("every past moment gives the snapshot that was served then", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const seen = new Set<string>();
  const writes = fc.array(
    fc.record({ steps: fc.array(step, { minLength: 1, maxLength: 3 }), waitMs: oneOf(0, 1, 60_000) }),
    { minLength: 8, maxLength: 15 },
  );

  await fc.assert(
    fc.asyncProperty(writes, async (batch) => {
      // The last state of each millisecond in which something was written.
      const history = new Map([[Date.now(), ENVIRONMENTS.map(servedNow)]]);
      for (const { steps, waitMs } of batch) {
        if (waitMs > 0) history.set(Date.now() + waitMs - 1, ENVIRONMENTS.map(servedNow));
        vi.setSystemTime(Date.now() + waitMs);
        await write(server.as("admin"), (change) => steps.forEach((each) => stage(change, each))).catch(
          (error) => {
            if (!isDimmerError(error)) throw error;
          },
        );
        history.set(Date.now(), ENVIRONMENTS.map(servedNow));
      }
      for (const [time, served] of history) {
        expect(await Promise.all(ENVIRONMENTS.map((each) => snapshotAt(each, time)))).toEqual(served);
        seen.add(JSON.stringify(served));
      }
    }),
    { seed: 7, numRuns: 10 },
  );
  expect(seen.size).toBeGreaterThan(40);
});

test("a moment before the environment existed, or one without an offset, is refused with the cause", async () => {
  await expect(snapshotAt("production", Date.parse("2001-01-01"))).rejects.toThrow(/did not exist yet/);
  await expect(
    getSnapshot(server.as("viewer"), { environment: "production", at: "2025-06-13T11:55:00.000CET" }),
  ).rejects.toThrow(/Z or a numeric offset/);
});
