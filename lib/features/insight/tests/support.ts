import { afterAll, afterEach, beforeAll, describe, vi } from "vitest";
import type { InstanceReport } from "@/lib/engine/snapshot/protocol";
import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { apiClient, type ApiClient } from "@/test/support/api-client";
import { hasPostgres, startPostgres } from "@/test/support/postgres";
import { startTestServer, type TestServer } from "@/test/support/server";

/** Runs a suite on each database. Its tests share a server, and keep apart by each having an environment. */
export function onBothEngines(suite: (server: () => TestServer) => void) {
  for (const engine of ["embedded", "postgresql"]) {
    describe.skipIf(engine === "postgresql" && !hasPostgres)(engine, () => {
      let postgres: Awaited<ReturnType<typeof startPostgres>> | undefined;
      let server: TestServer;
      beforeAll(async () => {
        if (engine === "postgresql") postgres = await startPostgres();
        server = await startTestServer(postgres && { DATABASE_URL: await postgres.newDatabase() });
      });
      afterEach(() => void vi.useRealTimers());
      afterAll(async () => {
        await server?.close();
        await postgres?.close();
      });
      suite(() => server);
    });
  }
}

let environments = 0;

/** A new environment, with a client that has an SDK key for it. */
export async function newEnvironment(server: TestServer) {
  const environment = `env-${++environments}`;
  await server.api.create("environments", "environment", { key: environment });
  const secret = await server.sdkKey(environment);
  return { environment, secret, sdk: apiClient(server.url, secret) };
}

export function instanceReport(report: Partial<InstanceReport> = {}): InstanceReport {
  return { instance_id: "one", service: "checkout", sdk_version: "1.0.0", connection: "stream", ...report };
}

export async function sendReport(sdk: ApiClient, report?: Partial<InstanceReport>) {
  const { status, body } = await sdk.post("instances/report", instanceReport(report));
  if (status !== 202) throw new Error(`${status} ${JSON.stringify(body)}`);
}

export function createFlag(server: TestServer, key: string, attributes: object = {}) {
  return server.api.create("feature-flags", "feature_flag", { key, flag_type: "boolean", ...attributes });
}

export function positionOf(server: TestServer, environment: string) {
  return server.scope.snapshots.get(environment)!.position;
}

/** Moves the calendar on. Timers keep real time. */
export function advanceClock(milliseconds: number) {
  const target = Date.now() + milliseconds;
  vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true });
  vi.setSystemTime(target);
}

/** Records every statement that this node sends to its database. */
export function watchStatements({ database }: Runtime) {
  const spy = vi.spyOn(database.sql._.session, "prepareQuery");
  return {
    writesTo: (table: string) =>
      spy.mock.calls.filter(([{ sql }]) => new RegExp(`^\\s*(insert into|update) "${table}"`).test(sql))
        .length,
    stop: () => spy.mockRestore(),
  };
}
