import type { AsyncLocalStorage } from "node:async_hooks";
import { isRecord, type Context } from "@/lib/base/json";
import { checkContext } from "@/lib/engine/context/evaluation-state";
import { membersOf, spreadable } from "@/lib/engine/context/members";
import { isUnreadable } from "@/lib/engine/context/plain-value";
import type { WarningListener } from "@/lib/engine/context/warnings";
import type { Diagnostics } from "./diagnostics";
import type { ClientOptions } from "./options";
import { platform } from "./platform";

const EMPTY: Context = Object.freeze({});

function merge(farther: Context, nearer: Context): Context {
  // It may have replaced anything.
  if (isUnreadable(nearer)) return nearer;
  const merged: Record<string, unknown> = { ...farther, ...nearer };
  for (const name in merged) {
    if (merged[name] === undefined && Object.hasOwn(farther, name)) merged[name] = farther[name];
  }
  return merged;
}

/** If both contexts have an entity or attribute, such as `user`, the one in `nearer` is used. The two are not merged. */
export function overlay(farther: Context, nearer: Context): Context {
  if (nearer === EMPTY) return farther;
  try {
    return merge(spreadable(farther), spreadable(nearer));
  } catch {
    // A getter threw.
    return merge(membersOf(farther), membersOf(nearer));
  }
}

/** The layers below a call's own context, merged ahead of time so that a read merges nothing. */
interface Layers {
  /** Those that outrank the provider: `inContext` and `withContext`. */
  near: Context;
  /** The same, over the global context. */
  all: Context;
}

function extend(layers: Layers, context: Context): Layers {
  return { near: overlay(layers.near, context), all: overlay(layers.all, context) };
}

/** The layers that all views of one client share. */
class Ambient {
  /** Made on first use: while one is active, Node tracks every promise in the process. */
  private storage: AsyncLocalStorage<Layers> | undefined;
  private asking = false;

  constructor(
    private readonly global: Layers,
    private readonly provider: ClientOptions["contextProvider"],
    private readonly diagnostics: Diagnostics,
    readonly onWarning: WarningListener,
  ) {}

  layers(): Layers {
    return this.storage?.getStore() ?? this.global;
  }

  run<T>(context: Context, fn: () => T): T {
    return (this.storage ??= platform.asyncStorage()).run(extend(this.layers(), context), fn);
  }

  provided(): Context {
    // Without this guard, a provider that logs or reads a flag would be called again from inside itself.
    if (!this.provider || this.asking) return EMPTY;
    this.asking = true;
    const context = this.diagnostics.guard("The context provider failed.", this.provider);
    if (context instanceof Promise) this.diagnostics.warnOnce("The context provider must be synchronous.");
    this.asking = false;
    if (!context || context instanceof Promise) return EMPTY;
    checkContext(context, this.onWarning);
    return context;
  }
}

/** Where a call's context comes from. Later layers win: global, provider, `inContext`, `withContext`, the call's own. */
export class ContextSource {
  private boundOver: Layers | undefined;
  private boundLayers: Layers | undefined;

  private constructor(
    private readonly ambient: Ambient,
    private readonly bound: Context | undefined,
  ) {}

  static root(
    {
      service,
      globalContext,
      contextProvider,
    }: Pick<ClientOptions, "service" | "globalContext" | "contextProvider">,
    diagnostics: Diagnostics,
    onWarning: WarningListener,
  ): ContextSource {
    checkContext(globalContext, onWarning);
    const all = { ...membersOf(globalContext) };
    if (service !== undefined)
      all.service = { key: service, ...(isRecord(all.service) && membersOf(all.service)) };
    return new ContextSource(
      new Ambient({ near: EMPTY, all }, contextProvider, diagnostics, onWarning),
      undefined,
    );
  }

  bind(context: Context): ContextSource {
    checkContext(context, this.ambient.onWarning);
    return new ContextSource(this.ambient, overlay(this.bound ?? EMPTY, context));
  }

  run<T>(context: Context, fn: () => T): T {
    checkContext(context, this.ambient.onWarning);
    return this.ambient.run(context, fn);
  }

  /** What the engine falls back on for anything that the call's context lacks. */
  base(): Context {
    return this.layers().all;
  }

  /** The context of a call that brings none. */
  implicit(): Context {
    const provided = this.ambient.provided();
    return provided === EMPTY ? EMPTY : overlay(provided, this.layers().near);
  }

  resolve(own?: Context): Context {
    checkContext(own, this.ambient.onWarning);
    return overlay(this.base(), own ?? this.implicit());
  }

  private layers(): Layers {
    const ambient = this.ambient.layers();
    if (this.bound === undefined) return ambient;
    if (this.boundLayers === undefined || this.boundOver !== ambient) {
      this.boundOver = ambient;
      this.boundLayers = extend(ambient, this.bound);
    }
    return this.boundLayers;
  }
}
