import { useEffect, useEffectEvent } from "react";

/** Runs `load` once it is wanted and the page has loaded, so that its imports delay neither the page nor the first save. */
export function useIdle(load: () => Promise<unknown>, wanted: boolean): void {
  // Whoever needs the code asks for it again, and reports a failure then.
  const run = useEffectEvent(() => void load().catch(() => undefined));
  useEffect(() => {
    if (!wanted) return;
    let timer: ReturnType<typeof setTimeout>;
    const start = (): void => void (timer = setTimeout(run));
    if (document.readyState === "complete") start();
    else addEventListener("load", start);
    return () => {
      clearTimeout(timer);
      removeEventListener("load", start);
    };
  }, [wanted]);
}
