import { defineService } from "@/lib/kernel/runtime/runtime";
import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import { DimmerError, type Failure } from "@/lib/base/errors";
import { LIMITS } from "@/lib/base/limits";
import { createQueue } from "@/lib/base/queue";
import { kindNames, type Configuration } from "@/lib/kernel/model/configuration";
import { mapPaced } from "@/lib/kernel/pacer";
import type { Jobs } from "./jobs";

/** The thread stays for the import that follows a preview, and then gives its memory back. */
const IDLE_MS = 15_000;

export interface JobRequest {
  name: keyof Jobs;
  documents: string[];
  input: unknown;
}

export type JobResult = { value: unknown } | { failure: Failure };

/** Runs jobs one at a time, on a thread that exists only while it is in use. */
export interface JobRunner {
  run<Name extends keyof Jobs>(
    name: Name,
    configuration: Configuration,
    input: Parameters<Jobs[Name]>[1],
  ): Promise<ReturnType<Jobs[Name]>>;
}

/** Cloning the whole configuration in one go would itself stall the serving thread. Text is only copied. */
function serialise(configuration: Configuration): Promise<string[]> {
  const documents = kindNames(configuration.kinds).flatMap((kind) =>
    [...configuration[kind]].map(([key, after]) => ({ kind, key, after })),
  );
  return mapPaced(documents, (document) => JSON.stringify(document));
}

export const jobRunner = defineService("jobs", (runtime): JobRunner => {
  const inTurn = createQueue();
  let thread: Worker | undefined;
  let idle: NodeJS.Timeout | undefined;
  let unfinished = 0;

  async function endThread(): Promise<void> {
    clearTimeout(idle);
    const ending = thread;
    thread = undefined;
    await ending?.terminate();
  }

  async function perform(request: JobRequest): Promise<JobResult> {
    clearTimeout(idle);
    thread ??= runtime.startThread("job-thread");
    thread.postMessage(request);
    try {
      const [outcome] = (await once(thread, "message")) as [JobResult];
      idle = setTimeout(endThread, IDLE_MS).unref();
      return outcome;
    } catch (error) {
      await endThread();
      if ((error as { code?: string }).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      throw new DimmerError("too_large", "The server has too little memory for a file of this size.");
    }
  }

  runtime.onStop(endThread);
  return {
    async run(name, configuration, input) {
      if (unfinished >= LIMITS.waitingTransfers)
        throw new DimmerError(
          "rate_limited",
          "Too many imports and exports are under way. Try again shortly.",
        );
      unfinished += 1;
      const outcome = await inTurn(async () =>
        perform({ name, input, documents: await serialise(configuration) }),
      ).finally(() => (unfinished -= 1));
      if ("value" in outcome) return outcome.value as never;
      throw new DimmerError(outcome.failure.code, outcome.failure.message, outcome.failure);
    },
  };
});
