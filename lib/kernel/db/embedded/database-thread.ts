import { parentPort, workerData } from "node:worker_threads";
import { createQueue } from "@/lib/base/queue";
import type { Message, Request, ThreadOptions } from "./protocol";
import { openEngineSession, type Session } from "./session";

const TICK_MS = 1_000;
/** Requests have the database to themselves for this long between two pieces of upkeep. */
const TIDY_DELAY_MS = 50;

const post = (message: Message): void => parentPort?.postMessage(message);

const opened = openEngineSession(workerData as ThreadOptions, post);
const queue = createQueue();
function inTurn(task: (session: Session) => Promise<void>): void {
  void queue(() => opened.then(task));
}

let tidyAt = 0;
let tickAt = performance.now() + TICK_MS;

/** Under steady load a timer would always find a transaction open, so the end of a request asks too. */
async function tidyIfDue(session: Session): Promise<void> {
  const now = performance.now();
  if (now < tidyAt || !session.isIdle()) return;
  const tick = now >= tickAt;
  if (tick) tickAt = now + TICK_MS / 2;
  await session.tidy(tick);
  tidyAt = performance.now() + TIDY_DELAY_MS;
}

parentPort?.on("message", (request: Request) =>
  inTurn(async (session) => {
    try {
      post({ kind: "result", value: await session.answer(request) });
    } catch (error) {
      const { message, code, constraint } = error as Error & { code?: string; constraint?: string };
      post({ kind: "error", error: { message, code, constraint } });
    }
    await tidyIfDue(session);
  }),
);
setInterval(() => inTurn(tidyIfDue), TICK_MS);
