interface Visit {
  id: string;
  order: number;
  /** The earliest unfinished visit that this one reaches. */
  lowest: number;
  edges: Iterator<string>;
  done: boolean;
}

/**
 * The strongly connected components among `ids`, each after every component that it reaches.
 * This is Tarjan's algorithm with its own stack, so that a long chain cannot overflow the real one.
 */
export function componentsInOrder(
  ids: ReadonlySet<string>,
  edgesOf: (id: string) => Iterable<string>,
): string[][] {
  const components: string[][] = [];
  if (ids.size === 0) return components;
  const visits = new Map<string, Visit>();
  const unfinished: Visit[] = [];
  const path: Visit[] = [];

  const enter = (id: string): void => {
    const order = visits.size;
    const visit = { id, order, lowest: order, edges: edgesOf(id)[Symbol.iterator](), done: false };
    visits.set(id, visit);
    unfinished.push(visit);
    path.push(visit);
  };

  for (const root of ids) {
    if (!visits.has(root)) enter(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const edge = visit.edges.next();
      if (!edge.done) {
        const target = visits.get(edge.value);
        if (!target && ids.has(edge.value)) enter(edge.value);
        else if (target && !target.done) visit.lowest = Math.min(visit.lowest, target.order);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest === visit.order) {
        const members = unfinished.splice(unfinished.lastIndexOf(visit));
        for (const member of members) member.done = true;
        components.push(members.map(({ id }) => id));
      }
    }
  }
  return components;
}
