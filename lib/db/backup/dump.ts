import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { sql } from "drizzle-orm";
import type { Database, Sql } from "../database";
import { appliedMigrations } from "../migrate";
import { auditEvents, installation } from "../schema";
import { FORMAT, type Header, type Trailer } from "./format";
import { HISTORY_TABLE, rowsOf, SESSIONS_TABLE, TABLES } from "./tables";

/** Small, because the embedded database works on the thread that also serves requests. */
const ROWS_PER_READ = 200;

/** Some lines of a backup. Gzip members joined end to end are one gzip file. */
export interface Part {
  bytes: Buffer;
  rows: number;
}

/** Every table but the history, at one moment. */
export interface State {
  epoch: string;
  revision: number;
  header: Buffer;
  parts: Part[];
}

function compress(lines: string[]): Promise<Buffer> {
  return promisify(gzip)(`${lines.join("\n")}\n`);
}

async function toPart(table: string, rows: { json: string }[]): Promise<Part> {
  return {
    bytes: await compress(rows.map(({ json }) => `{"table":"${table}","row":${json}}`)),
    rows: rows.length,
  };
}

async function readTable(tx: Sql, table: string): Promise<Promise<Part>[]> {
  const parts: Promise<Part>[] = [];
  await tx.execute(
    sql`declare backup no scroll cursor for select row_to_json(t)::text as json from ${sql.identifier(table)} t`,
  );
  for (;;) {
    const rows = await rowsOf<{ json: string }>(tx, sql.raw(`fetch ${ROWS_PER_READ} from backup`));
    if (rows.length > 0) parts.push(toPart(table, rows));
    if (rows.length < ROWS_PER_READ) break;
    await nextTurn();
  }
  await tx.execute(sql`close backup`);
  return parts;
}

export async function readState(database: Database, without: readonly string[] = []): Promise<State> {
  const { head, migrations, parts } = await database.sql.transaction(
    async (tx) => {
      const [head] = await tx.select().from(installation);
      const migrations = await appliedMigrations(tx);
      const parts: Promise<Part>[] = [];
      for (const table of TABLES) {
        if (![HISTORY_TABLE, SESSIONS_TABLE, ...without].includes(table))
          parts.push(...(await readTable(tx, table)));
      }
      return { head, migrations, parts };
    },
    { isolationLevel: "repeatable read" },
  );
  if (!head) throw new Error("The installation row is missing.");
  const header: Header = { ...FORMAT, migrations };
  return {
    epoch: head.epoch,
    revision: head.revision,
    header: await compress([JSON.stringify(header)]),
    parts: await Promise.all(parts),
  };
}

/** The history after one revision, up to another. It only ever grows, so reading it needs no transaction. */
export async function* readHistory(database: Database, after: number, upTo: number): AsyncGenerator<Part> {
  for (let last = { revision: after + 1, position: -1 }; ;) {
    const { revision, position } = auditEvents;
    const rows = await database.sql
      .select({ revision, position, json: sql<string>`row_to_json(${auditEvents})::text` })
      .from(auditEvents)
      .where(
        sql`(${revision}, ${position}) > (${last.revision}, ${last.position}) and ${revision} <= ${upTo}`,
      )
      .orderBy(revision, position)
      .limit(ROWS_PER_READ);
    const end = rows.at(-1);
    if (!end) return;
    last = end;
    yield toPart(HISTORY_TABLE, rows);
  }
}

/** What follows the history in a file: the state, and the trailer. */
export async function ending({ revision, parts }: State, historyRows: number): Promise<Buffer[]> {
  const rows = parts.reduce((sum, part) => sum + part.rows, historyRows);
  const trailer: Trailer = { rows, revision, takenAt: new Date().toISOString() };
  return [...parts.map((part) => part.bytes), await compress([JSON.stringify(trailer)])];
}

/** A whole backup, consistent as of the moment at which it starts. */
export async function* dump(database: Database): AsyncGenerator<Buffer> {
  const state = await readState(database);
  yield state.header;
  let rows = 0;
  for await (const part of readHistory(database, 0, state.revision)) {
    rows += part.rows;
    yield part.bytes;
  }
  yield* await ending(state, rows);
}
