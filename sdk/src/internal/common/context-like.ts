/**
 * A context as a caller may have typed it. `Context` would refuse an interface or a class, which have no index
 * signature. A list and a promise are still refused.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- TypeScript lets an interface pass only for `any`.
export type ContextLike = Readonly<Record<string, any>> & {
  readonly [Symbol.iterator]?: never;
  readonly [Symbol.toStringTag]?: never;
};
