/** Runs tasks one at a time, in order. An urgent one goes ahead of all that wait and are not urgent. */
export type Queue = <Result>(task: () => Promise<Result>, urgent?: boolean) => Promise<Result>;

export function createQueue(): Queue {
  const first: (() => void)[] = [];
  const rest: (() => void)[] = [];
  let busy = false;
  return async (task, urgent = false) => {
    if (busy) await new Promise<void>((resolve) => (urgent ? first : rest).push(resolve));
    busy = true;
    try {
      return await task();
    } finally {
      const next = first.shift() ?? rest.shift();
      if (next) next();
      else busy = false;
    }
  };
}

/** Returns a function that asks for a run of `task`. Runs never overlap, and all who ask during one share the next. */
export function coalesce(task: () => Promise<void>): () => Promise<void> {
  const inTurn = createQueue();
  let next: Promise<void> | undefined;
  return () =>
    (next ??= inTurn(async () => {
      // Lets the caller's own code finish first, and `next` be set before it is cleared.
      await Promise.resolve();
      next = undefined;
      await task();
    }));
}
