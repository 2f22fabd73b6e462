import { useEffect, useEffectEvent } from "react";

/** Runs `load` once the page has loaded, so that the code which it imports neither delays the page nor the first save. */
export function useIdle(load: () => Promise<unknown>): void {
  // Whoever needs the code asks for it again, and reports a failure then.
  const run = useEffectEvent(() => void load().catch(() => undefined));
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout>;
    const start = (): void => void (timer = setTimeout(run));
    if (document.readyState === "complete") start();
    else addEventListener("load", start);
    return () => {
      clearTimeout(timer);
      removeEventListener("load", start);
    };
  }, []);
}
