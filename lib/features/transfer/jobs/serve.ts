import { parentPort } from "node:worker_threads";
import { isDimmerError } from "@/lib/base/errors";
import { applyEdits, emptyConfiguration, type Kinds } from "@/lib/kernel/model/configuration";
import { JOBS } from "./jobs";
import type { JobResult, JobRequest } from "./runner";

function perform(kinds: Kinds, { name, documents, input }: JobRequest): JobResult {
  try {
    const configuration = applyEdits(
      emptyConfiguration(kinds),
      documents.map((json) => JSON.parse(json)),
    );
    return { value: JOBS[name](configuration, input as never) };
  } catch (error) {
    // Any other error ends the thread, and reaches the runner with its stack.
    if (!isDimmerError(error)) throw error;
    const { code, message, issues, details } = error;
    return { failure: { code, message, issues, details } };
  }
}

/** Makes this thread answer a `JobRunner`. */
export function serveJobs(kinds: Kinds): void {
  parentPort?.on("message", (request: JobRequest) => {
    const outcome = perform(kinds, request);
    const bytes =
      "value" in outcome && outcome.value instanceof Uint8Array ? [outcome.value.buffer as ArrayBuffer] : [];
    parentPort?.postMessage(outcome, bytes);
  });
}
