import { afterAll, beforeAll, onTestFinished } from "vitest";
import { startLink } from "../support/link";
import { hasPostgres, startPostgres } from "../support/postgres";
import { startTestServer } from "../support/server";

/** One PostgreSQL server for a file's tests. */
export function usePostgres() {
  const postgres = {} as Awaited<ReturnType<typeof startPostgres>>;
  if (hasPostgres) {
    beforeAll(async () => void Object.assign(postgres, await startPostgres()));
    afterAll(() => postgres.close());
  }
  return postgres;
}

/** A node in this process, which closes after the test. */
export async function startNode(DATABASE_URL: string, variables: Record<string, string> = {}) {
  const node = await startTestServer({ DATABASE_URL, ...variables });
  onTestFinished(() => node.close());
  return node;
}

/** A node whose way to the database can be made to fail. */
export async function startLinkedNode(databaseUrl: string) {
  const link = await startLink(Number(new URL(databaseUrl).port));
  return Object.assign(await startNode(link.in(databaseUrl)), { link });
}

export async function readiness({ url }: { url: string }, query = "?database") {
  return (await fetch(`${url}/readyz${query}`)).status;
}
