import { defineService, type HookHandler, type Runtime } from "./runtime";

/** A point at which features can add behaviour to code that does not import them. */
export interface Hook<Args extends unknown[], Result> {
  /** For the `hooks` of a manifest. */
  handledBy(handler: (...args: Args) => Result): HookHandler;
  /** Calls the handlers one after another, in the order of the list of features. */
  run(runtime: Runtime, ...args: Args): Promise<void>;
  /** The handler of a hook that needs exactly one. */
  handler(runtime: Runtime): (...args: Args) => Result;
}

/** Handlers are found by `name`, because Next bundles a second copy of every module. */
export function defineHook<Args extends unknown[], Result = unknown>(name: string): Hook<Args, Result> {
  const handlersOf = defineService(`hook ${name}`, ({ hooks }) =>
    hooks.flatMap(({ hook, handler }) => (hook === name ? (handler as (...args: Args) => Result) : [])),
  );
  return {
    handledBy: (handler) => ({ hook: name, handler }),
    async run(runtime, ...args) {
      for (const handler of handlersOf(runtime)) await handler(...args);
    },
    handler(runtime) {
      const [handler, second] = handlersOf(runtime);
      if (!handler || second) throw new Error(`The hook "${name}" needs exactly one handler.`);
      return handler;
    },
  };
}
