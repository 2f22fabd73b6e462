import type { Database, Sql } from "../db/database";
import { documents, installation } from "../db/tables";
import {
  applyEdits,
  emptyConfiguration,
  isKind,
  type Configuration,
  type Documents,
  type Edit,
  type Kind,
  type Kinds,
} from "../model/configuration";
import type { DocumentMeta, Stored } from "../model/documents";
import { refuseIfNewer } from "../model/schema-version";
import type { EventMap, Events } from "./events";
import { continues, markRestored, readHead, type ConfigState, type Head } from "./head";
import { readLog, resolveDeltas, type Held, type LogEntry } from "./log";

/** Where this node stands in the installation's history. Moving it brings the configuration along. */
export interface HeadStore {
  /** What this node knows, at no cost. */
  current(): Head;
  /** Catches up with the database, in one small query when nothing has changed. Inside a transaction, pass it. */
  sync(tx?: Sql): Promise<Head>;
  /** Takes in entries that have committed. */
  advance(epoch: string, entries: readonly LogEntry[]): Promise<void>;
}

/** A scope's whole configuration, in memory. */
export interface ConfigStore {
  /** As of this node's head, at no cost. It stays readable while the database is away. */
  current(): Configuration;
  /** Undefined for a document that was never stored. */
  meta(document: Documents[Kind]): DocumentMeta | undefined;
  stored<Document extends Documents[Kind]>(document: Document): Stored<Document>;
}

export async function loadStores(
  database: Database,
  events: Events,
  kinds: Kinds,
): Promise<{ head: HeadStore; config: ConfigStore }> {
  // Documents are immutable, so facts about one can be keyed by the object itself.
  const metas = new WeakMap<object, DocumentMeta>();

  async function readAll(on: Sql): Promise<ConfigState> {
    const head = await readHead(on);
    const rows = await on.select().from(documents);
    for (const { kind, key, body, id, version, schemaVersion, createdAt, updatedAt } of rows) {
      refuseIfNewer(`The ${kind} "${key}"`, schemaVersion);
      metas.set(body, {
        id,
        version,
        createdAt: createdAt.toISOString(),
        updatedAt: updatedAt.toISOString(),
      });
    }
    const edits = rows.map(({ kind, key, body }) => ({ kind, key, after: body }));
    return { ...head, configuration: applyEdits(emptyConfiguration(kinds), edits) };
  }

  const load = (tx?: Sql): Promise<ConfigState> =>
    tx ? readAll(tx) : database.sql.transaction(readAll, { isolationLevel: "repeatable read" });

  await database.sql.insert(installation).values({ schemaVersion: 1 }).onConflictDoNothing();
  let state = await load();
  let applied: Promise<void> | undefined;

  async function publish(
    next: ConfigState,
    what: Omit<EventMap["change"], "state" | "previous">,
  ): Promise<void> {
    const change = { ...what, state: next, previous: state };
    state = next;
    await (applied = events.emit("applying", change));
    await events.emit("change", change);
  }

  function noteMeta({ after, documentId, documentVersion, createdAt }: LogEntry, last?: object | null): void {
    if (!after || !documentId || !documentVersion) return;
    const known = last ? metas.get(last) : undefined;
    const updatedAt = createdAt.toISOString();
    const created = known?.id === documentId ? known.createdAt : updatedAt;
    metas.set(after, { id: documentId, version: documentVersion, createdAt: created, updatedAt });
  }

  async function advance(epoch: string, entries: readonly LogEntry[]): Promise<void> {
    // A poll may have read a write back before its writer gets here. The writer still answers with its own copies.
    for (const entry of entries) {
      if (isKind(kinds, entry.kind) && (epoch !== state.epoch || entry.revision <= state.revision))
        noteMeta(entry, state.configuration[entry.kind].get(entry.key));
    }
    const fresh = entries.filter((entry) => entry.revision > state.revision);
    const last = fresh.at(-1);
    if (epoch !== state.epoch || !last) return;

    const edits = new Map<string, Edit>();
    for (const entry of fresh) {
      const { kind, key, after } = entry;
      if (!isKind(kinds, kind)) continue;
      const before = state.configuration[kind].get(key) ?? null;
      noteMeta(entry, edits.get(`${kind} ${key}`)?.after ?? before);
      edits.set(`${kind} ${key}`, { kind, key, before, after } as Edit);
    }
    const configuration = applyEdits(state.configuration, edits.values());
    const net = [...edits.values()].filter((edit) => edit.before !== edit.after);
    const next = { ...state, revision: last.revision, writeId: last.id, configuration };
    await publish(next, { edits: net, events: fresh, reset: false });
  }

  function held(kind: Kind, key: string): Held {
    const document = state.configuration[kind].get(key);
    return { document, version: document && metas.get(document)?.version };
  }

  let reloads = 0;
  /** The timeline that a restored database came with. It shows again if the write that replaced it rolls back. */
  let abandoned: string | undefined;

  async function sync(tx?: Sql): Promise<ConfigState> {
    const on = tx ?? database.sql;
    const [known, reloadsBefore] = [state, reloads];
    const head = await readHead(on, known.revision);
    if (reloads !== reloadsBefore) return sync(tx);
    // Listeners may query, which inside a transaction would wait for that transaction.
    const settle = (published: Promise<void>): Promise<void> | undefined => (tx ? undefined : published);

    if (continues(head, known) && head.timeline !== abandoned) {
      if (head.timeline !== known.timeline && state.timeline === known.timeline)
        await settle(publish({ ...state, timeline: head.timeline }, { edits: [], events: [], reset: false }));
      if (head.revision <= state.revision) return state;
      const log = await readLog(kinds, on, state.revision, head.revision);
      if (reloads !== reloadsBefore) return sync(tx);
      // This node may have moved on meanwhile, and a delta applies only once.
      const unseen = log?.filter(({ revision }) => revision > state.revision);
      const entries = unseen && resolveDeltas(kinds, unseen, held);
      if (entries) {
        await settle(advance(head.epoch, entries));
        return state;
      }
    } else {
      await markRestored(on, head, known);
      abandoned = head.timeline;
    }
    const loaded = await load(tx);
    if (reloads !== reloadsBefore) return sync(tx);
    if (loaded.timeline === state.timeline && loaded.revision <= state.revision) return state;
    reloads += 1;
    await settle(publish(loaded, { edits: [], events: [], reset: true }));
    return state;
  }

  const head: HeadStore = {
    current: () => state,
    async sync(tx) {
      await sync(tx);
      // Whichever call loaded the change, this one must not return until the change is being served.
      if (!tx) await applied;
      return state;
    },
    advance,
  };
  const config: ConfigStore = {
    current: () => state.configuration,
    meta: (document) => metas.get(document),
    stored(document) {
      const meta = metas.get(document);
      if (!meta) throw new Error(`"${document.key}" has not been stored.`);
      return { ...document, ...meta };
    },
  };
  return { head, config };
}
