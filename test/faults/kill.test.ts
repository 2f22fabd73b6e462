import { afterAll, expect, test } from "vitest";
import { hasPostgres, startPostgres } from "../support/postgres";
import { startServerProcess } from "../support/process";

const ROUNDS = 4;
const WRITERS = 4;

const postgres = hasPostgres ? await startPostgres() : undefined;
afterAll(() => postgres?.close());

test.for(["embedded", "postgresql"])(
  "every acknowledged write outlives kill -9 on %s, with its audit row",
  async (engine, { skip, onTestFinished }) => {
    skip(engine === "postgresql" && !postgres, "needs PostgreSQL's programs");
    const server = await startServerProcess(
      engine === "postgresql" ? { DATABASE_URL: await postgres!.newDatabase() } : {},
      ["--api-only"],
    );
    onTestFinished(() => server.close());

    const acknowledged: string[] = [];
    let attempts = 0;
    for (let round = 1; round <= ROUNDS; round++) {
      const killAt = acknowledged.length + 7 * round;
      async function writeUntilKilled() {
        for (;;) {
          const key = `flag-${attempts++}`;
          const response = await server.api
            .post("feature-flags", {
              data: { type: "feature_flag", attributes: { key, flag_type: "boolean" } },
            })
            .catch(() => null);
          if (!response) return;
          expect(response.status).toBe(201);
          // The other writers are in the middle of their requests.
          if (acknowledged.push(key) === killAt) await server.stop("SIGKILL");
        }
      }
      await Promise.all(Array.from({ length: WRITERS }, writeUntilKilled));
      await server.start();
    }

    const stored = (await server.api.get("feature-flags?page[size]=1000")).body.data.map(
      (flag) => flag.attributes.key,
    );
    const audited = (await server.api.get("audit-events?page[size]=1000")).body.data
      .filter(({ attributes }) => attributes.action === "flag.created")
      .map(({ attributes }) => attributes.after.key);
    expect(acknowledged.length).toBeGreaterThanOrEqual(70);
    expect(stored).toEqual(expect.arrayContaining(acknowledged));
    expect(audited.sort()).toEqual(stored.sort());
  },
);
