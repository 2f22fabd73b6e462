import { and, asc, desc, gt, inArray, lte } from "drizzle-orm";
import {
  applyEdits,
  KINDS,
  type Configuration,
  type Documents,
  type Kind,
} from "@/lib/core/config/configuration";
import { auditEvents } from "@/lib/db/schema";
import type { Runtime } from "../runtime/runtime";

/**
 * The configuration as it stood at a moment. It undoes the later audit rows, so a recent moment is cheap however
 * long the history is: for each document changed since, only the first later row's `before` is read.
 */
export async function configurationAt(runtime: Runtime, moment: Date): Promise<Configuration> {
  const { sql } = runtime.database;
  const { kind, key, before, revision, position, createdAt } = auditEvents;
  const current = await runtime.config.sync();

  // The cut is made by revision, so that nodes whose clocks differ cannot produce a state that never was.
  const [last] = await sql
    .select({ revision })
    .from(auditEvents)
    .where(lte(createdAt, moment))
    .orderBy(desc(createdAt), desc(revision))
    .limit(1);
  const later = await sql
    .selectDistinctOn([kind, key], { kind, key, after: before })
    .from(auditEvents)
    .where(and(gt(revision, last?.revision ?? 0), lte(revision, current.revision), inArray(kind, [...KINDS])))
    .orderBy(asc(kind), asc(key), asc(revision), asc(position));
  return applyEdits(
    current.configuration,
    later as { kind: Kind; key: string; after: Documents[Kind] | null }[],
  );
}
