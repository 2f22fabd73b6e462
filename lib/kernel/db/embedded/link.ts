import { startThread } from "../../thread";
import type { DiskStatus } from "../database";
import type { Message, Request, ThreadOptions } from "./protocol";

export interface LinkListener {
  onDisk(status: DiskStatus): void;
  onUpkeepFailure(cause: string): void;
  /** The thread has ended without being asked to. */
  onCrash(error: Error): void;
}

/** The serving thread's end of one database thread. */
export interface ThreadLink {
  ask(request: Request): Promise<unknown>;
  /** Why the thread has ended, once it has. */
  ended(): Error | undefined;
  close(): Promise<void>;
}

export function startLink(options: ThreadOptions, listener: LinkListener): ThreadLink {
  const thread = startThread("database-thread", options);
  const waiting: { resolve(value: unknown): void; reject(error: Error): void }[] = [];
  let cause = "its thread ended";
  let ended: Error | undefined;
  let closing = false;

  thread.on("message", (message: Message) => {
    if (message.kind === "result") waiting.shift()?.resolve(message.value);
    else if (message.kind === "error") waiting.shift()?.reject(Object.assign(new Error(), message.error));
    else if (message.kind === "disk") listener.onDisk(message.status);
    else if (message.kind === "upkeep-failed") listener.onUpkeepFailure(message.cause);
    else cause = message.cause;
    // An idle database must not keep a command from ending.
    if (waiting.length === 0 && !closing) thread.unref();
  });
  thread.on("error", (error) => (cause = error.message));
  thread.on("exit", () => {
    ended = new Error(`The embedded database has stopped: ${cause}`);
    if (!closing) listener.onCrash(ended);
    for (const { reject } of waiting.splice(0)) reject(ended);
  });

  const ask = (request: Request): Promise<unknown> =>
    new Promise((resolve, reject) => {
      if (ended) return reject(ended);
      thread.postMessage(request);
      thread.ref();
      waiting.push({ resolve, reject });
    });

  return {
    ask,
    ended: () => ended,
    async close() {
      closing = true;
      // If closing fails, as on a full disk, the next start recovers from the WAL.
      await ask({ kind: "close" }).catch(() => undefined);
      await thread.terminate();
    },
  };
}
