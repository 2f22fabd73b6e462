import { MINUTE_MS } from "@/lib/base/time";
import { memberId, parseMemberId, referencedIds } from "@/lib/engine/compile/references";
import { parseInstant } from "@/lib/engine/conditions/instant";
import { NOW } from "@/lib/engine/context/attribute";
import type { CompiledFlag, Engine } from "@/lib/engine/types";

/** JSON Logic can compute anything from the clock, so its results are looked at again this often. */
const LOGIC_RECHECK_MS = MINUTE_MS;

/** When the clock alone may next change a result of one of `flags`, in epoch milliseconds. Infinity if it cannot. */
export function nextClockChange(engine: Engine, flags: readonly CompiledFlag[], now: number): number {
  const segments = new Map(engine.content().segments.map((segment) => [segment.key, segment]));
  const reached = new Set(flags.map(({ definition }) => memberId("flags", definition.key)));
  let next = Infinity;
  for (const id of reached) {
    const [kind, key] = parseMemberId(id);
    if (kind === "holdouts") continue;
    const definition = kind === "flags" ? engine.flags.get(key)?.definition : segments.get(key);
    if (!definition) continue;
    for (const reference of referencedIds(definition)) reached.add(reference);
    for (const { conditions, logic } of "rules" in definition ? definition.rules : [definition]) {
      if (logic && JSON.stringify(logic).includes(NOW)) next = Math.min(next, now + LOGIC_RECHECK_MS);
      for (const { attribute, value } of conditions) {
        // `after` holds from the millisecond that follows.
        const instant = attribute === NOW ? parseInstant(String(value)) + 1 : NaN;
        if (instant > now) next = Math.min(next, instant);
      }
    }
  }
  return next;
}
