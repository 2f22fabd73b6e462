import type { LoggingAdapter } from "../internal/logging/adapter";
import { DEFAULT_ROOT_NAME, type LoggerTreeOptions } from "../internal/logging/child-names";
import { needsAdapter, overrides, writes } from "../internal/logging/decision";
import { filtersInWorker, letThroughMultistream, TRANSPORT_WARNING } from "./destinations";
import type { PinoLogger } from "./natives";
import { PinoTree } from "./tree";

export interface PinoAdapterOptions extends LoggerTreeOptions {
  /** Says that the transport targets have levels, which silences the warning that they may drop DEBUG lines. */
  transportsChecked?: boolean;
}

/** A pino logger of which a framework's types show only a part, as with `fastify.log`. */
export interface FrameworkLogger {
  level: string;
  silent(...args: never[]): void;
  child(...args: never[]): unknown;
}

export interface PinoAdapter extends LoggingAdapter {
  /** Names a child that was made before the adapter, by `name` or else by its bindings. Until then it follows the root. */
  adopt(child: PinoLogger | FrameworkLogger, name?: string): void;
}

/** One tree for each root and name, so that a later client takes over the children that exist. */
const trees = new WeakMap<PinoLogger, { name: string; tree: PinoTree }>();

function treeOf(root: PinoLogger, options: PinoAdapterOptions): PinoTree {
  const existing = trees.get(root);
  if (existing) {
    if ((options.name ?? existing.name) === existing.name) return existing.tree;
    throw new Error(`This pino logger already has an adapter, which names it "${existing.name}".`);
  }
  const bound = root.bindings().name;
  const name = options.name ?? (typeof bound === "string" ? bound : DEFAULT_ROOT_NAME);
  const tree = new PinoTree(root, name, options);
  letThroughMultistream(root, tree.levels, (writer) => {
    const decision = tree.decisionFor(writer);
    return decision !== undefined && overrides(decision.current?.() ?? decision);
  });
  trees.set(root, { name, tree });
  return tree;
}

/**
 * Adapts a pino logger and the children made from now on, so call it right after creating the root. The root's name
 * defaults to its `name` binding, or `app`.
 */
export function pinoAdapter(
  logger: PinoLogger | FrameworkLogger,
  options: PinoAdapterOptions = {},
): PinoAdapter {
  const root = logger as PinoLogger;
  if (typeof root?.bindings !== "function") throw new TypeError("pinoAdapter needs a pino logger.");
  const tree = treeOf(root, options);
  const mayDropLines = !options.transportsChecked && filtersInWorker(root);
  const adapter = tree.known.adapter({
    apply(name) {
      tree.applyLevel(name);
      const decision = tree.known.decision(name);
      if (mayDropLines && needsAdapter(decision) && writes(decision.mostVerbose, "DEBUG")) {
        tree.known.warn(TRANSPORT_WARNING);
      }
    },
  });
  return { ...adapter, adopt: (child, name) => tree.adopt(child as PinoLogger, name) };
}
