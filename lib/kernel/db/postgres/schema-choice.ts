import { sql } from "drizzle-orm";
import type { Sql } from "../database";
import { readMigrations, TELLTALE_TABLES } from "../migrate";

/** Where the tables go when the search path's schema will not do. */
const OWN_SCHEMA = "dimmer";
/** A comment on the table of migrations. It keeps this schema chosen even if the search path's schema becomes free. */
const CHOSEN = "Dimmer chose this schema.";

interface Schema {
  name: string;
  /** Its place in the search path, from 1. */
  place: number | null;
  owned: boolean;
  writable: boolean;
  /** Whether Dimmer chose it by itself, when the search path led elsewhere. */
  chosen: boolean | null;
  /** The tables in it that have the name of one of ours. */
  tables: string[];
}

export interface SchemaChoice {
  name: string;
  /** Whether the search path leads to it by itself. */
  isCurrent: boolean;
  /** Whether it holds an installation already. */
  installed: boolean;
  exists: boolean;
}

async function listSchemas(on: Sql, migrationsFolder: string): Promise<Schema[]> {
  const ours = readMigrations(migrationsFolder)
    .flatMap((migration) => migration.sql)
    .flatMap((statement) => /(?:CREATE TABLE|RENAME TO) "(\w+)"/.exec(statement)?.[1] ?? []);
  const { rows } = (await on.execute(sql`
    select nspname as name,
           array_position(current_schemas(false), nspname) as place,
           pg_has_role(nspowner, 'usage') as owned,
           has_schema_privilege(n.oid, 'create') as writable,
           (select obj_description(oid, 'pg_class') = ${CHOSEN} from pg_class
            where relnamespace = n.oid and relname = 'dimmer_migrations') as chosen,
           array(select relname::text from pg_class where relnamespace = n.oid and relname in ${ours} order by 1) as tables
    from pg_namespace n
    where has_schema_privilege(n.oid, 'usage') and nspname !~ '^(pg_|information_schema$)'
    order by place, name`)) as { rows: Schema[] };
  return rows;
}

const isInstalled = ({ tables }: Schema): boolean => TELLTALE_TABLES.every((table) => tables.includes(table));
const isFree = ({ writable, tables }: Schema): boolean => writable && tables.length === 0;

function pick(schemas: Schema[]): Schema | undefined {
  const current = schemas.find(({ place }) => place === 1);
  const onPath = schemas.find((schema) => schema.place !== null && isInstalled(schema));
  if (onPath) return onPath;
  // Someone has pointed the search path here, perhaps for a second installation in the one database.
  if (current && current.name !== "public" && isFree(current)) return current;

  const named = schemas.filter(({ name }) => name === OWN_SCHEMA);
  const owned = schemas.filter((schema) => schema.owned && schema.name !== "public");
  const earlier = owned.find(({ chosen }) => chosen) ?? named.find(isInstalled);
  if (earlier) return earlier;
  if (current && isFree(current)) return current;
  // A role that can write to the current schema may share it with another app, whose other schemas these are.
  const candidates = current?.writable ? named : [...named, ...(owned.length === 1 ? owned : [])];
  return candidates.find(isInstalled) ?? candidates.find(isFree);
}

function refusal(current: Schema | undefined): Error {
  const problem = current?.writable
    ? `the schema "${current.name}" already has tables with names that Dimmer needs (${current.tables.join(", ")})`
    : "its role has no schema in which to create tables";
  return new Error(`${problem}. Give Dimmer its own: CREATE SCHEMA ${OWN_SCHEMA} AUTHORIZATION <its role>`);
}

/** Finds the installation's schema, or else the one in which to make it. */
export async function chooseSchema(on: Sql, migrationsFolder: string): Promise<SchemaChoice> {
  const schemas = await listSchemas(on, migrationsFolder);
  const chosen = pick(schemas);
  if (chosen)
    return { name: chosen.name, isCurrent: chosen.place === 1, installed: isInstalled(chosen), exists: true };
  const { rows } = (await on.execute(sql`
    select 1 where has_database_privilege(current_database(), 'create')
      and not exists (select from pg_namespace where nspname = ${OWN_SCHEMA})`)) as { rows: unknown[] };
  if (rows.length > 0) return { name: OWN_SCHEMA, isCurrent: false, installed: false, exists: false };
  // Another node may have made it since the list was read.
  if ((await listSchemas(on, migrationsFolder)).length > schemas.length)
    return chooseSchema(on, migrationsFolder);
  throw refusal(schemas.find(({ place }) => place === 1));
}

export async function createSchema(on: Sql, name: string): Promise<void> {
  await on.transaction(async (tx) => {
    // `if not exists` does not cover two nodes that start together.
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext(${`create schema ${name}`}))`);
    await tx.execute(sql`create schema if not exists ${sql.identifier(name)}`);
  });
}

export async function markChosen(on: Sql): Promise<void> {
  await on.execute(sql.raw(`comment on table dimmer_migrations is '${CHOSEN}'`));
}
