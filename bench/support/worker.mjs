import { fork } from "node:child_process";

/** Starts a file of bench/workers as a process of its own. */
export function startWorker(name) {
  const child = fork(new URL(`../workers/${name}.mjs`, import.meta.url), {
    execArgv: ["--expose-gc", "--max-old-space-size=8192"],
  });
  const waiting = [];
  child.on("message", (reply) => waiting.shift().resolve(reply.result));
  child.on("exit", () =>
    waiting.splice(0).forEach(({ reject }) => reject(new Error(`The ${name} worker ended.`))),
  );
  return {
    call: (method, ...args) =>
      new Promise((resolve, reject) => {
        waiting.push({ resolve, reject });
        child.send({ method, args });
      }),
    stop: () => child.kill("SIGKILL"),
  };
}

/** The worker's side. */
export function offer(methods) {
  process.on("message", async ({ method, args }) => process.send({ result: await methods[method](...args) }));
  process.on("disconnect", () => process.exit());
}
