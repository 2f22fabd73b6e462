import type { FlagType } from "@/lib/engine/snapshot/variant-value";

/** The type of each flag, by key. `dimmer typegen` fills it in; while it is empty, any key is accepted. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface FlagTypes {}

/** The key of a flag of one of the types `T`. */
export type FlagKey<T extends FlagType = FlagType> = [keyof FlagTypes] extends [never]
  ? string
  : { [K in keyof FlagTypes]: FlagTypes[K] extends T ? K : never }[keyof FlagTypes];
