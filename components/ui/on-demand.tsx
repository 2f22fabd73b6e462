"use client";

import { useEffect, useRef, useState, type ComponentType, type ReactNode } from "react";
import { toast } from "sonner";
import { Banner } from "./banner";
import { Button } from "./button";
import { Dialog } from "./dialog";
import { FIRST_FIELD } from "./modal";
import { SkeletonRows } from "./skeleton";
import { useHydrated } from "./use-hydrated";

type Load<Props> = () => Promise<ComponentType<Props>>;

interface Loading<Props> {
  Loaded?: ComponentType<Props>;
  /** Set once loading has failed. */
  retry?: () => void;
}

/** Fetches a component's code once, and again after a failure. `React.lazy` would remember the failure for good. */
function createLoader<Props>(load: Load<Props>): { preload: () => void; useLoading: () => Loading<Props> } {
  let known: ComponentType<Props> | undefined;
  const fetchCode = async (): Promise<ComponentType<Props>> => (known ??= await load());

  function useLoading(): Loading<Props> {
    const [state, setState] = useState<Loading<Props>>({ Loaded: known });
    const waiting = !state.Loaded && !state.retry;
    useEffect(() => {
      if (!waiting) return;
      fetchCode().then(
        (Loaded) => setState({ Loaded }),
        () => setState({ retry: () => setState({}) }),
      );
    }, [waiting]);
    return useHydrated() ? state : {};
  }
  // Whoever needs the code asks for it again, and reports a failure then.
  return { preload: () => void fetchCode().catch(() => undefined), useLoading };
}

function NotLoaded({ retry }: { retry: () => void }): ReactNode {
  const actions = (
    <>
      <Button type="button" size="sm" onClick={retry}>
        Try again
      </Button>
      <Button type="button" size="sm" onClick={() => location.reload()}>
        Reload the page
      </Button>
    </>
  );
  return (
    <Banner
      tone="warning"
      role="alert"
      className="[li>&]:m-3 [li>&]:mt-0"
      title="This part of the page could not be loaded"
    >
      <p>
        Check your connection and try again. If Dimmer has been upgraded since you opened the page, reload it.
      </p>
      <div className="mt-2 flex flex-wrap gap-2">{actions}</div>
    </Banner>
  );
}

/** A dialog or a new row that had no field yet took the focus itself. It hands it on when the fields arrive. */
function Placeholder(): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const holder = element.current?.closest("li, [role=dialog]");
    return () => {
      if (!holder || document.activeElement !== holder || matchMedia("(pointer: coarse)").matches) return;
      holder.querySelector<HTMLElement>(FIRST_FIELD)?.focus();
    };
  }, []);
  return (
    <div ref={element} className="[li>&]:p-3">
      <SkeletonRows />
    </div>
  );
}

/** A component whose code is fetched when it is first shown, or by `preload`. Until then it shows that it is loading. */
export function onDemand<Props extends object>(
  load: Load<Props>,
): ComponentType<Props> & { preload: () => void } {
  const { preload, useLoading } = createLoader(load);
  function OnDemand(props: Props): ReactNode {
    const { Loaded, retry } = useLoading();
    if (Loaded) return <Loaded {...props} />;
    return retry ? <NotLoaded retry={retry} /> : <Placeholder />;
  }
  return Object.assign(OnDemand, { preload });
}

/** `onDemand` for a dialog that is mounted when it opens. While it loads, the page stays usable and keeps the focus. */
export function dialogOnDemand<Props extends { onClose: () => void }>(
  load: Load<Props>,
): ComponentType<Props> {
  const { useLoading } = createLoader(load);
  return function DialogOnDemand(props: Props): ReactNode {
    const { Loaded, retry } = useLoading();
    const waiting = !Loaded && !retry;
    useEffect(() => {
      if (!waiting) return;
      const id = toast.loading("Opening…");
      return () => void toast.dismiss(id);
    }, [waiting]);
    if (Loaded) return <Loaded {...props} />;
    return (
      retry && (
        <Dialog open size="sm" title="This could not be opened" onOpenChange={props.onClose}>
          <NotLoaded retry={retry} />
        </Dialog>
      )
    );
  };
}
