import type { Snapshot } from "@dimmer/sdk";

export const ON_OFF = [
  { key: "on", value: true },
  { key: "off", value: false },
];

export function flag(key: string, fields: object = {}): any {
  return {
    key,
    type: "boolean",
    clientVisible: false,
    variants: ON_OFF,
    defaultVariantKey: "off",
    environmentDefaultVariantKey: null,
    enabled: true,
    killSwitch: false,
    dependsOn: null,
    holdoutId: null,
    rules: [],
    ...fields,
  };
}

/** A flag that gives everyone `value`. */
export function constant(key: string, type: string, value: unknown) {
  return flag(key, { type, variants: [{ key: "only", value }], defaultVariantKey: "only" });
}

/** A flag that is on when one condition holds. */
export function onWhen(key: string, attribute: string, value: unknown, operator = "eq") {
  return flag(key, {
    rules: [{ id: "r", priority: 0, variantKey: "on", conditions: [{ attribute, operator, value }] }],
  });
}

export function snapshotOf(flags: unknown[], fields: object = {}): Snapshot {
  const rest = { segments: [], holdouts: [], loggers: [], groups: [], boosts: [] };
  return {
    environment: "production",
    version: "v1",
    epoch: "e1",
    revision: 1,
    flags,
    ...rest,
    ...fields,
  } as Snapshot;
}
