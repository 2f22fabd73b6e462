import { z } from "zod";
import { LIMITS } from "@/lib/base/limits";
import type { Position } from "@/lib/engine/snapshot/snapshot";
import { defineService } from "@/lib/kernel/runtime/runtime";
import { query } from "@/lib/kernel/write/verb";
import { hasApplied, type InstanceView } from "./instance";
import { byName, runningInstances, toView, type Running } from "./list";
import { TOPIC } from "./store";

const MOST_NAMED = 10;
/** Every instance is behind for a moment after a change. One that still is after this long is lagging. */
const LAG_MS = 5_000;

export interface Propagation {
  /** Running instances that acknowledge what they apply. */
  total: number;
  applied: number;
  /** The first few of those that have not applied it. */
  behind: InstanceView[];
  /** Running instances that have acknowledgements turned off, and so are not in `total`. */
  unacknowledged: number;
}

function nameSome(instances: Running[]): InstanceView[] {
  return instances.sort(byName).slice(0, MOST_NAMED).map(toView);
}

const receiptInput = z.object({
  epoch: z.string(),
  revision: z.int().nonnegative(),
  environments: z.array(z.string()).max(LIMITS.environments),
});

/** How far one write has got. */
export const getPropagation = query(
  { role: "viewer", input: receiptInput },
  async ({ runtime, scope }, write): Promise<Propagation> => {
    // On a node that has not heard of the write, the version before it would still pass for the current one.
    const known = runtime.head.current();
    if (known.timeline !== write.epoch || known.revision < write.revision) await runtime.head.sync();

    const all = await runningInstances(scope, write.environments);
    const total = all.filter(({ instance }) => instance.applied).length;
    const behind = all.filter(
      ({ instance: { applied }, current }) => applied && !hasApplied(applied, write, current),
    );
    return {
      total,
      applied: total - behind.length,
      behind: nameSome(behind),
      unacknowledged: all.length - total,
    };
  },
);

/** For each environment that has just changed, where it stood `LAG_MS` ago. */
export const settledPositions = defineService("settled-positions", (runtime) => {
  const settled = new Map<string, Position>();
  const timers = new Set<NodeJS.Timeout>();
  runtime.onStop(() => timers.forEach(clearTimeout));
  runtime.events.on("snapshot", ({ environment, previous, snapshot }) => {
    if (!previous || !snapshot) return settled.delete(environment);
    if (!settled.has(environment)) settled.set(environment, previous.position);
    const { position } = snapshot;
    const timer = setTimeout(() => {
      timers.delete(timer);
      settled.set(environment, position);
      // Every node has this timer, so each tells only its own dashboards.
      void runtime.events.emit("topic", TOPIC);
    }, LAG_MS).unref();
    timers.add(timer);
  });
  return settled;
});

/** The instances, in every environment, that have had time to apply a change and have not. */
export const getLagging = query({ role: "viewer", input: z.object({}) }, async ({ runtime, scope }) => {
  const all = await runningInstances(scope);
  const lagging = all.filter(({ instance: { applied, environment }, current }) => {
    const due = settledPositions(runtime).get(environment) ?? current;
    return applied && applied.version !== due.version && !hasApplied(applied, due, current);
  });
  return { running: all.length, total: lagging.length, instances: nameSome(lagging) };
});
