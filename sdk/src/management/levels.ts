import { contextAsJson } from "@/lib/engine/context/as-json";
import type { Level } from "@/lib/engine/level";
import type { LevelResult } from "@/lib/engine/types";
import type { ContextLike } from "../internal/common/context-like";
import { endpoint, type Collection, type WriteOptions } from "./collection";
import { ManagementError } from "./errors";
import type { Http } from "./http";
import type { Boost, BoostInput, Draft, Levels, Logger, LoggerInput, LogGroup } from "./resources";

/** Each changes one level and keeps the rest, even if someone else is writing. `null` removes the setting. */
export interface LevelSetters<Item> {
  /** The base level, for every environment. */
  setLevel(id: string, level: Level | null, options?: WriteOptions): Promise<Item>;
  setEnvironmentLevel(
    id: string,
    environment: string,
    level: Level | null,
    options?: WriteOptions,
  ): Promise<Item>;
}

export interface LoggersApi extends Collection<Logger, LoggerInput>, LevelSetters<Logger> {
  /** `null` takes the logger out of its group. */
  setGroup(name: string, group: string | null, options?: WriteOptions): Promise<Logger>;
  /** The effective level of each logger, boosts included, and where it comes from. */
  evaluate(
    environment: string,
    request: { loggers: string[]; context?: ContextLike; service?: string; instance?: string },
  ): Promise<Record<string, LevelResult>>;
}

export interface LogGroupsApi extends Collection<LogGroup, Draft<LogGroup, "key">>, LevelSetters<LogGroup> {}

/** `delete` ends a boost early. */
export interface BoostsApi extends Collection<Boost, BoostInput> {
  extend(id: string, options?: { duration_seconds?: number } & WriteOptions): Promise<Boost>;
}

type Update<Item> = (
  id: string,
  change: (item: Item) => Partial<Levels | Item>,
  options?: WriteOptions,
) => Promise<Item>;

const CONFLICT_RETRIES = 5;

function hasCode(error: unknown, code: ManagementError["code"]): boolean {
  return error instanceof ManagementError && error.code === code;
}

function updater<Item>({ get, save }: Pick<Collection<Item, never>, "get" | "save">): Update<Item> {
  return async (id, change, options) => {
    for (let retries = CONFLICT_RETRIES; ; retries -= 1) {
      const item = await get(id);
      try {
        return await save({ ...item, ...change(item) }, options);
      } catch (error) {
        if (retries === 0 || !hasCode(error, "conflict")) throw error;
      }
    }
  };
}

function levelSetters<Item extends Levels>(update: Update<Item>): LevelSetters<Item> {
  return {
    setLevel: (id, level, options) => update(id, () => ({ level }), options),
    setEnvironmentLevel: (id, environment, level, options) =>
      update(
        id,
        ({ environments }) => ({
          environments: { ...environments, [environment]: { ...environments[environment], level } },
        }),
        options,
      ),
  };
}

export function loggersApi(http: Http): LoggersApi {
  const { all } = endpoint<Logger, LoggerInput>(http, "loggers", "logger");
  // A logger may be set before any service has reported it, and `PUT` then creates it. Version 0 means "still absent".
  const getOrBlank = (id: string): Promise<Logger> =>
    all.get(id).catch((error: unknown) => {
      if (hasCode(error, "not_found")) return { id, version: 0, environments: {} } as Logger;
      throw error;
    });
  const update = updater({ get: getOrBlank, save: all.save });
  return {
    ...all,
    ...levelSetters(update),
    setGroup: (name, group, options) => update(name, () => ({ group }), options),
    async evaluate(environment, body) {
      const call = {
        method: "POST",
        path: ["log-levels", "evaluate"],
        query: { environment },
        body: { ...body, context: body.context && contextAsJson(body.context) },
      } as const;
      return (await http.json<{ results: Record<string, LevelResult> }>(call, "results")).results;
    },
  };
}

export function logGroupsApi(http: Http): LogGroupsApi {
  const { all } = endpoint<LogGroup, Draft<LogGroup, "key">>(http, "log_groups", "log_group");
  return { ...all, ...levelSetters(updater(all)) };
}

export function boostsApi(http: Http): BoostsApi {
  const { all, act } = endpoint<Boost, BoostInput>(http, "boosts", "boost");
  /** A 0.1.0 server drops `instance`, and would leave the boost running everywhere. */
  async function narrowed({ instance }: Pick<Boost, "instance">, writing: Promise<Boost>): Promise<Boost> {
    const boost = await writing;
    if (!instance || boost.instance) return boost;
    await all.delete(boost.id);
    throw new ManagementError(
      "invalid",
      "This server cannot boost one instance, so the boost was ended. Upgrade it.",
    );
  }
  return {
    ...all,
    create: (input, options) => narrowed(input, all.create(input, options)),
    extend: (id, options) => act(id, "extend", options),
  };
}
