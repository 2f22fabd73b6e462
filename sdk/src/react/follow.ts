import { MINUTE_MS } from "@/lib/base/time";
import { ContextRefused, evaluate, type Evaluated, type OfrepEndpoint } from "./evaluate";
import type { FlagStore } from "./store";

export interface Callbacks {
  /** Called when the signed context is refused, as it is once it has expired. It gives a new one. */
  renewSignedContext?: (() => string | Promise<string>) | undefined;
  /** Default: a warning on the console. Called when requests start to fail, and not for each retry. */
  onError?: ((error: Error) => unknown) | undefined;
}

/** A fallback for a stream that was refused, or that died without an error. */
const POLL_MS = MINUTE_MS;
const FIRST_RETRY_MS = 1_000;

function warn(error: Error): void {
  console.warn("[dimmer]", error);
}

/** Keeps `store` up to date for one visitor, until the returned function is called. */
export function follow(first: OfrepEndpoint, store: FlagStore, callbacks: () => Callbacks): () => void {
  const page = typeof document === "undefined" ? undefined : document;
  let source = first;
  let known: Evaluated | undefined;
  let events: EventSource | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let changeTag: string | undefined;
  let failures = 0;
  let loading = false;
  let wanted = false;
  let stopped = false;

  async function ask(): Promise<Evaluated> {
    const tag = changeTag;
    changeTag = undefined;
    try {
      return await evaluate(source, known, tag);
    } catch (error) {
      const { renewSignedContext } = callbacks();
      if (stopped || !renewSignedContext || !(error instanceof ContextRefused)) throw error;
      source = { ...source, signedContext: await renewSignedContext() };
      return evaluate(source, known, tag);
    }
  }

  /** A node that has lost its database may have missed a kill, so its values are used only if we have no others. */
  function unlessNotLive(evaluated: Evaluated): Evaluated {
    if (evaluated.live) return evaluated;
    const { status, flags } = store.state;
    if (!stopped && (status === "loading" || flags.size === 0)) store.set("error", evaluated.flags);
    throw new Error("Dimmer is not live: it has lost its database, and may have missed changes.");
  }

  function listen(url: string | undefined): void {
    if (!url || typeof EventSource === "undefined" || (events && events.readyState !== EventSource.CLOSED))
      return;
    events = new EventSource(url);
    events.onmessage = ({ data }: MessageEvent<string>) => {
      const { type, etag } = JSON.parse(data) as { type: string; etag?: string };
      if (type !== "refetchEvaluation") return;
      changeTag = etag;
      void load();
    };
  }

  /** One request at a time, so that an older answer never replaces a newer one. */
  async function load(): Promise<void> {
    wanted = loading;
    if (loading) return;
    loading = true;
    clearTimeout(timer);
    const outcome = await ask()
      .then(unlessNotLive)
      .catch((error: unknown) => (error instanceof Error ? error : new Error(String(error))));
    loading = false;
    if (stopped) return;

    const failed = outcome instanceof Error;
    failures = failed ? failures + 1 : 0;
    if (!failed) known = outcome;
    if (!page?.hidden) {
      const delay = failed ? Math.min(POLL_MS, FIRST_RETRY_MS * 2 ** (failures - 1)) : POLL_MS;
      timer = setTimeout(load, wanted ? 0 : delay * (0.5 + Math.random() / 2));
      if (!failed) listen(outcome.eventsUrl);
    }
    if (failed) store.set("error");
    else store.set("ready", outcome.flags);
    if (failed && failures === 1) (callbacks().onError ?? warn)(outcome);
  }

  function pause(): void {
    clearTimeout(timer);
    events?.close();
  }

  // Over HTTP/1.1 a browser has six connections to a host for all of its tabs, so a hidden one gives up its stream.
  const onWake = (): void => (page?.hidden ? pause() : void load());
  page?.addEventListener("visibilitychange", onWake);
  page?.defaultView?.addEventListener("online", onWake);
  void load();

  return () => {
    stopped = true;
    pause();
    page?.removeEventListener("visibilitychange", onWake);
    page?.defaultView?.removeEventListener("online", onWake);
  };
}
