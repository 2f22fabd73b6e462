import { z } from "zod";
import { compareText } from "@/lib/base/json";
import { lastPage, mapPage, pageOfList, type Paged } from "@/lib/base/paging";
import { pagingSchema } from "@/lib/kernel/paging";
import { latestConfiguration } from "@/lib/kernel/runtime/find";
import { query } from "@/lib/kernel/write/verb";
import { killedIn } from "./model/carry-over";
import { glanceAt, type Glance } from "./model/describe/glance";
import type { Flag } from "./model/flag";
import { flagEnvironment } from "./model/flag-environment";
import { getStaleFlags } from "./stale";

// The filters come from an address, where anything may stand: an unknown value just matches nothing.
const filter = z.string().default("");
const listInput = pagingSchema.extend({
  environment: z.string(),
  q: filter,
  tag: filter,
  owner: filter,
  type: filter,
  state: filter,
  sort: filter,
});
type Filters = z.output<typeof listInput>;

export interface FlagRow extends Pick<Flag, "key" | "name" | "type" | "tags" | "owner" | "archived"> {
  enabledIn: string[];
  killedIn: string[];
  glance: Glance;
}

export interface FlagListPage extends Paged<FlagRow> {
  /** Of all flags, whatever the filters. */
  counts: { all: number; killed: number };
}

function isKilled(flag: Flag): boolean {
  return killedIn(flag).length > 0;
}

function inState(flag: Flag, { state, environment }: Filters, stale: ReadonlySet<string>): boolean {
  if (flag.archived) return state === "archived";
  const { enabled, killSwitch } = flagEnvironment(flag, environment);
  if (state === "stale") return stale.has(flag.key);
  if (state === "killed") return isKilled(flag);
  if (state === "partial") return glanceAt(flag, environment).shares.length > 1;
  return state === "" || state === (enabled && !killSwitch ? "on" : "off");
}

function matcher(filters: Filters, stale: ReadonlySet<string>): (flag: Flag) => boolean {
  const { tag, owner, type } = filters;
  const words = filters.q.toLowerCase().split(/\s+/).filter(Boolean);
  const mentions = (flag: Flag): boolean => {
    const text = [flag.key, flag.name, flag.description, flag.owner, ...flag.tags].join("\n").toLowerCase();
    return words.every((word) => text.includes(word));
  };
  return (flag) =>
    (!tag || flag.tags.includes(tag)) &&
    (!owner || flag.owner === owner) &&
    (!type || flag.type === type) &&
    inState(flag, filters, stale) &&
    (words.length === 0 || mentions(flag));
}

function rowOf(flag: Flag, environment: string): FlagRow {
  const { key, name, type, tags, owner, archived } = flag;
  const enabledIn = Object.keys(flag.environments).filter((where) => flagEnvironment(flag, where).enabled);
  const glance = glanceAt(flag, environment);
  return { key, name, type, tags, owner, archived, enabledIn, killedIn: killedIn(flag), glance };
}

const byName = new Intl.Collator("en", { numeric: true }).compare;

export const listFlags = query(
  { role: "viewer", input: listInput },
  async (caller, filters): Promise<FlagListPage> => {
    const { scope } = caller;
    const stale = filters.state === "stale" ? await getStaleFlags(caller, {}) : [];
    const flags = [...(await latestConfiguration(scope)).flag.values()];
    const changedAt = (flag: Flag): string => scope.config.meta(flag)?.updatedAt ?? "";
    const isExact = (flag: Flag): number => Number(flag.key === filters.q.trim());
    const found = flags
      .filter(matcher(filters, new Set(stale.map(({ flag }) => flag))))
      .sort(
        (a, b) =>
          isExact(b) - isExact(a) ||
          (filters.sort === "changed" ? compareText(changedAt(b), changedAt(a)) : byName(a.name, b.name)) ||
          compareText(a.key, b.key),
      );
    const { pageSize, environment } = filters;
    const page = Math.min(filters.page, lastPage(found.length, pageSize));
    const counts = { all: flags.length, killed: flags.filter(isKilled).length };
    return { ...mapPage(pageOfList(found, { page, pageSize }), (flag) => rowOf(flag, environment)), counts };
  },
);

/** The tags and owners in use, for filters and suggestions. */
export const listFlagLabels = query({ role: "viewer", input: z.object({}) }, async ({ scope }) => {
  const flags = [...(await latestConfiguration(scope)).flag.values()];
  const distinct = (labels: string[]): string[] => [...new Set(labels)].filter(Boolean).sort(byName);
  return {
    tags: distinct(flags.flatMap(({ tags }) => tags)),
    owners: distinct(flags.map(({ owner }) => owner)),
  };
});
