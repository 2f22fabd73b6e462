import type { Sql } from "../db/database";

function refuse(): never {
  throw new Error("A verb that writes through `change.tx` cannot be rehearsed.");
}

/** For a rehearsal, which has no transaction to roll back. */
export function readOnly(sql: Sql): Sql {
  const writers = { insert: refuse, update: refuse, delete: refuse, transaction: refuse };
  return Object.assign(Object.create(sql) as Sql, writers);
}
