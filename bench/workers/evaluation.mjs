import assert from "node:assert/strict";
import { setImmediate as nextTurn } from "node:timers/promises";
import { now } from "../support/statistics.mjs";
import { offer } from "../support/worker.mjs";
import { flagSpecs, matchesBeforeRollout, users } from "../support/workload.mjs";

const BATCH = 10_000;
const specs = flagSpecs();
const keys = specs.map(({ key }) => key);
const people = users();
let isEnabled, contexts, isAsync;
let lap = 0;

// Each read takes the next flag and the next context, and each lap pairs them anew.
function syncBatch(shift) {
  let on = 0;
  for (let i = 0; i < BATCH; i++) if (isEnabled(keys[(i + shift) % keys.length], contexts[i])) on++;
  return on;
}

async function asyncBatch(shift) {
  let on = 0;
  for (let i = 0; i < BATCH; i++) if (await isEnabled(keys[(i + shift) % keys.length], contexts[i])) on++;
  return on;
}

offer({
  /** Fails unless the engine answers as the workload demands. */
  async prepare(name, server) {
    const engine = await (await import(`../engines/${name}.mjs`)).create(specs, server);
    ({ isEnabled } = engine);
    contexts = people.map(engine.contextOf);
    isAsync = isEnabled(keys[0], contexts[0]) instanceof Promise;

    const rolledOut = [];
    for (const [i, person] of people.entries()) {
      const answer = await isEnabled(keys[i % keys.length], contexts[i]);
      if (matchesBeforeRollout(specs[i % keys.length], person))
        assert.equal(answer, true, `${name} misses a rule`);
      else rolledOut.push(answer);
    }
    assert(
      Math.abs(rolledOut.filter(Boolean).length / rolledOut.length - 0.5) < 0.03,
      `${name} does not roll out to half`,
    );
    return rolledOut.length / people.length;
  },

  /** Nanoseconds for each read. Timers run between batches, so telemetry's own work is in the figure. */
  async measure(milliseconds) {
    const start = now();
    let reads = 0;
    for (; now() - start < milliseconds; reads += BATCH) {
      assert((await (isAsync ? asyncBatch : syncBatch)(lap++)) > 0);
      await nextTurn();
    }
    return ((now() - start) * 1e6) / reads;
  },
});
