import { isMainThread } from "node:worker_threads";

/**
 * Loaded into the server, whose clock the benchmark then moves forward. After each jump the intervals that have come
 * due run once, so batches are written and old data is swept as in real time.
 */
function install() {
  let aheadMs = 0;
  const realNow = Date.now;
  Date.now = () => realNow() + aheadMs;
  globalThis.Date = new Proxy(Date, {
    construct: (real, args, target) => Reflect.construct(real, args.length > 0 ? args : [Date.now()], target),
  });
  const realUptime = performance.now.bind(performance);
  performance.now = () => realUptime() + aheadMs;

  const intervals = new Map();
  const { setInterval: start, clearInterval: clear } = globalThis;
  globalThis.setInterval = (task, everyMs, ...args) => {
    const timer = start(task, everyMs, ...args);
    intervals.set(timer, { run: () => task(...args), everyMs, dueAt: aheadMs + everyMs });
    return timer;
  };
  globalThis.clearInterval = (timer) => {
    intervals.delete(timer);
    clear(timer);
  };

  process.on("message", async (jumpMs) => {
    aheadMs += jumpMs;
    const due = [...intervals.values()].filter(({ dueAt }) => dueAt <= aheadMs);
    for (const interval of due) interval.dueAt = aheadMs + interval.everyMs;
    await Promise.all(due.map(({ run }) => run()));
    process.send("done");
  });
  process.channel.unref();
}

if (isMainThread && process.channel) install();
