/** @typedef {Map<string, Set<string>>} Graph */

/**
 * The two neighbours between which an import runs: the entries of the deepest folder that holds both files.
 * `lib` only groups its folders, so those count as neighbours of `app` and `sdk`.
 * @param {string} from
 * @param {string} to
 * @returns {[string, string]}
 */
export function neighboursOf(from, to) {
  const stepsOf = (/** @type {string} */ path) => path.split(/(?<!^lib)\//);
  const [a, b] = [stepsOf(from), stepsOf(to)];
  const depth = a.findIndex((step, index) => step !== b[index]) + 1 || a.length;
  return [a.slice(0, depth).join("/"), b.slice(0, depth).join("/")];
}

/** @param {[from: string, to: string][]} imports */
export function graphOf(imports) {
  /** @type {Graph} */
  const graph = new Map();
  for (const [from, to] of imports.map((each) => neighboursOf(...each)))
    graph.set(from, (graph.get(from) ?? new Set()).add(to));
  return graph;
}

/**
 * The shortest chain of imports from `start` to `end`, both included.
 * @param {Graph} graph
 * @param {string} start
 * @param {string} end
 */
export function findChain(graph, start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [last, chain] of chains) {
    if (last === end) return chain;
    for (const next of graph.get(last) ?? []) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}
