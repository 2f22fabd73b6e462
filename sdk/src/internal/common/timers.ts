/** Node fires a timer that is any longer at once. */
export const MAX_TIMER_MS = 2 ** 31 - 1;

/** Keeps a timer from holding the process alive. In jsdom and on web runtimes it is a number, and holds nothing. */
export function unref<Timer extends NodeJS.Timeout>(timer: Timer): Timer {
  timer.unref?.();
  return timer;
}

/** Waits without keeping the process alive. An abort ends the wait early. */
export function sleep(ms: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) return resolve();
    const wake = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      resolve();
    };
    const timer = unref(setTimeout(wake, ms));
    signal.addEventListener("abort", wake);
  });
}

/** Waits for `work`, for at most `ms`, and keeps the process alive meanwhile. Tells whether it was in time. */
export async function within(ms: number, work: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<boolean>((resolve) => (timer = setTimeout(resolve, ms, false)));
  try {
    return await Promise.race([work.then(() => true), timeout]);
  } finally {
    clearTimeout(timer);
  }
}

/** Keeps the process alive for background work that someone has come to await. */
export async function keepAliveFor(work: Promise<unknown>): Promise<void> {
  await within(MAX_TIMER_MS, work);
}

/** From half of `ms` to all of it, so that instances which failed together do not return together. */
export function jittered(ms: number): number {
  return ms * (0.5 + Math.random() / 2);
}
