import type { PGlite } from "@electric-sql/pglite";
import { MIB } from "@/lib/base/size";

/** A table with less unused space than this keeps it for later rows. */
const TOLERATED_WASTE = 32 * MIB;

export interface DueTable {
  name: string;
  analyze: boolean;
}

/**
 * Autovacuum's rule, with a tighter share, and counting the pieces of large values too. A crash loses the counts,
 * so a table of ours with no vacuum on record is due as well.
 */
const DUE_TABLES = `
  select * from (
    select c.oid::regclass::text as name,
      pg_stat_get_mod_since_analyze(c.oid) > 50 + 0.1 * c.reltuples and c.relname <> 'pg_statistic' as analyze,
      pg_stat_get_dead_tuples(c.oid) > 50 + 0.05 * c.reltuples
        or pg_stat_get_dead_tuples(c.reltoastrelid) > 500
        or (c.relnamespace = 'public'::regnamespace and pg_stat_get_last_vacuum_time(c.oid) is null) as dead
    from pg_class c where c.relkind = 'r' and ($1 = 0 or pg_table_size(c.oid) > $1)
  ) t where t.analyze or dead order by pg_table_size(name::regclass) desc`;

/** A row has some 32 bytes of its own, and a large value is stored apart in pieces of at most 2 kB. */
const TABLE_SPACE = `
  select c.oid::regclass::text as name, pg_table_size(c.oid)::float8 as size,
    c.reltuples::float8 * (32 + coalesce(
      (select sum(stawidth) from pg_statistic where starelid = c.oid), 2048)) + 2048 * coalesce(t.reltuples, 0) as live
  from pg_class c left join pg_class t on t.oid = c.reltoastrelid
  where c.relkind = 'r' and c.relnamespace = 'public'::regnamespace and c.reltuples >= 0
    and coalesce(t.reltuples, 0) >= 0 and pg_table_size(c.oid) > ${TOLERATED_WASTE}`;

export interface Vacuum {
  /** The tables with dead rows to reclaim, or whose statistics are out of date, largest first. */
  dueTables(which: "all" | "large"): Promise<DueTable[]>;
  /** Makes the space of a table's dead rows reusable. */
  clean(table: DueTable): Promise<void>;
  /** Gives the disk back the space of one table that is largely empty. False if there is none. */
  shrinkOne(maxLiveBytes: number): Promise<boolean>;
}

export function createVacuum(engine: PGlite): Vacuum {
  // The live size is an estimate, so a table is not rewritten again until it has grown.
  const rewrittenAt = new Map<string, number>();
  return {
    async dueTables(which) {
      await engine.exec("select pg_stat_force_next_flush()");
      return (await engine.query<DueTable>(DUE_TABLES, [which === "all" ? 0 : TOLERATED_WASTE])).rows;
    },
    clean: async ({ name, analyze }) => void (await engine.exec(`vacuum (analyze ${analyze}) ${name}`)),
    async shrinkOne(maxLiveBytes) {
      const { rows } = await engine.query<{ name: string; size: number; live: number }>(TABLE_SPACE);
      const table = rows.find(
        ({ name, size, live }) =>
          live <= maxLiveBytes &&
          size - live > Math.max(TOLERATED_WASTE, live / 2) &&
          rewrittenAt.get(name) !== size,
      );
      if (!table) return false;
      await engine.exec(`vacuum (full) ${table.name}`);
      const after = await engine.query<{ size: number }>("select pg_table_size($1)::float8 as size", [
        table.name,
      ]);
      rewrittenAt.set(table.name, after.rows[0]?.size ?? 0);
      return true;
    },
  };
}
