// Jest's jsdom environment hides these globals, so the bundle for Node takes them from Node itself.
import { deserialize, serialize } from "node:v8";

export { TextDecoder, TextEncoder } from "node:util";

/** @type {<T>(value: T) => T} */
export const structuredClone = (value) =>
  globalThis.structuredClone ? globalThis.structuredClone(value) : deserialize(serialize(value));
