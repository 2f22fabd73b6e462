import { parentPort } from "node:worker_threads";
import { isDimmerError } from "@/lib/base/errors";
import { applyEdits, EMPTY_CONFIGURATION } from "@/lib/kernel/model/configuration";
import { JOBS } from "./jobs";
import type { JobOutcome, JobRequest } from "./runner";

function perform({ name, documents, input }: JobRequest): JobOutcome {
  try {
    const configuration = applyEdits(
      EMPTY_CONFIGURATION,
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

parentPort?.on("message", (request: JobRequest) => {
  const outcome = perform(request);
  const bytes =
    "value" in outcome && outcome.value instanceof Uint8Array ? [outcome.value.buffer as ArrayBuffer] : [];
  parentPort?.postMessage(outcome, bytes);
});
