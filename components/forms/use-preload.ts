import { useEffect, useEffectEvent } from "react";

/** Runs `load` as soon as it is wanted, so that its imports do not delay the first save. */
export function usePreload(load: () => Promise<unknown>, wanted: boolean): void {
  // Whoever needs the code asks for it again, and reports a failure then.
  const run = useEffectEvent(() => void load().catch(() => undefined));
  useEffect(() => {
    if (wanted) run();
  }, [wanted]);
}
