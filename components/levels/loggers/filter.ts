import { loggerOf, reportsOf, type LevelsModel } from "@/components/changes/impact/levels-model";
import { normaliseLoggerName } from "@/lib/engine/level";
import { isManaged } from "@/lib/features/levels/model";

/** An empty text lets everything through. */
export interface LoggerFilter {
  search: string;
  service: string;
  group: string;
  managed: string;
}

/** A group takes in all that it bears on: its subgroups' members, and its members' descendants. */
export function filterLoggers(
  model: LevelsModel,
  { search, service, group, managed }: LoggerFilter,
): string[] {
  const words = normaliseLoggerName(search).split(/\s+/);
  return [...model.known.keys()].filter(
    (name) =>
      words.every((word) => name.includes(word)) &&
      (service === "" || reportsOf(model, name, service).length > 0) &&
      (managed === "" || String(isManaged(loggerOf(model, name))) === managed) &&
      (group === "" || model.levels.chain(name).some(({ kind, key }) => kind === "group" && key === group)),
  );
}
