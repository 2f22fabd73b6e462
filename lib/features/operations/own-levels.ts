import { compileSnapshot } from "@/lib/engine/compile/compile";
import { projectSnapshot } from "@/lib/kernel/model/project";
import type { Runtime } from "@/lib/kernel/runtime/runtime";

const LEVEL_KINDS = ["logger", "group", "boost"];

/** Dimmer's own loggers follow the levels that it manages, as those of a service called `dimmer` would. */
export function followOwnLevels({ defaultScope, events, logs, settings }: Runtime): void {
  function apply(): void {
    // Levels need no flags, and leaving them out spares compiling thousands.
    const withoutFlags = { ...defaultScope.config.current(), flag: new Map(), segment: new Map() };
    const engine = compileSnapshot(projectSnapshot(withoutFlags, settings.logEnvironment));
    logs.control((name) => engine.levelFor(name, { service: "dimmer", codeLevel: settings.logLevel }).level);
  }
  apply();
  events.on(
    "change",
    ({ edits, reset }) => (reset || edits.some(({ kind }) => LEVEL_KINDS.includes(kind))) && apply(),
  );
}
