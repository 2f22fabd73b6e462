import fc from "fast-check";
import UnleashClientModule from "unleash-client/lib/client";
import { defaultStrategies } from "unleash-client/lib/strategy";

const UnleashClient = (UnleashClientModule as any).default ?? UnleashClientModule;

/** Unleash's own evaluator over a client-features file, without the part that fetches one. */
export function unleashClient({ features, segments = [] }: { features: any[]; segments?: any[] }) {
  const client = new UnleashClient(
    {
      getToggle: (name: string) => features.find((feature) => feature.name === name),
      getSegment: (id: number) => segments.find((segment) => segment.id === id),
    },
    defaultStrategies,
  );
  const toContext = ({ userId, sessionId, remoteAddress, ...properties }: any) => ({
    userId,
    sessionId,
    remoteAddress,
    properties,
  });
  return {
    isEnabled: (name: string, context: object): boolean =>
      client.isEnabled(name, toContext(context), () => false),
    getVariant: (name: string, context: object) => client.getVariant(name, toContext(context)),
    /** The variant's name, `on` or `off`, for a context as Unleash takes it. */
    answer(name: string, context: object): string {
      const variant = client.getVariant(name, context);
      return variant.enabled ? variant.name : variant.feature_enabled ? "on" : "off";
    },
  };
}

const WORDS = ["pro", "Pro", "team", "free", "pro-plus", "42", "007", "true"];
const NUMBERS = ["0", "7", "42", "42.0", "-1.5", "100"];
const VERSIONS = ["1.9.0", "1.10.0", "2.0.0-rc.1", "2.0.0", "2.0.0+build"];
const IDS = ["u1", "u2", "u3", "17"];

const pick = <T>(...values: T[]) => fc.constantFrom(...values);
const some = (values: string[]) => fc.subarray(values, { maxLength: Math.min(3, values.length) });
const operators = (prefix: string, names: string) => pick(...names.split(" ").map((name) => prefix + name));

export const contexts = fc.record(
  {
    userId: pick(...IDS),
    sessionId: pick("s1", "s2"),
    remoteAddress: pick("10.0.0.1", "10.1.2.3", "192.168.0.9", "2001:db8::1", "nowhere"),
    plan: fc.oneof(pick(...WORDS), pick<unknown>(42, true, null)),
    seats: fc.oneof(pick(...NUMBERS, "many"), pick(7, 42)),
    version: pick(...VERSIONS, "v2.0.0", "1.10", "1.10.0.4", "2024.01.15", "latest"),
  },
  { requiredKeys: [], noNullPrototype: true },
);

const comparison = fc.oneof(
  fc.record({
    contextName: pick("plan"),
    operator: operators("", "IN NOT_IN"),
    values: some([...WORDS, " team ", ""]),
  }),
  fc.record({ contextName: pick("userId"), operator: operators("", "IN NOT_IN"), values: some(IDS) }),
  fc.record({
    contextName: pick("plan"),
    operator: operators("STR_", "CONTAINS STARTS_WITH ENDS_WITH"),
    values: some(["pro", "P", "e", "2"]),
  }),
  fc.record({ contextName: pick("plan"), operator: pick("REGEX"), value: pick("^pro", "e{2}$", "\\d") }),
  fc.record({
    contextName: pick("seats"),
    operator: operators("NUM_", "EQ GT GTE LT LTE"),
    value: pick(...NUMBERS),
  }),
  fc.record({
    contextName: pick("version"),
    operator: operators("SEMVER_", "EQ GT GTE LT LTE"),
    value: pick(...VERSIONS),
  }),
  fc.record({
    contextName: pick("remoteAddress"),
    operator: pick("IN_CIDR"),
    values: some(["10.0.0.0/16", "192.168.0.9", "2001:db8::/32", "10.0.0.300"]),
  }),
  fc.record({
    contextName: pick("currentTime"),
    operator: operators("DATE_", "AFTER BEFORE"),
    value: pick("2001-01-01T00:00:00.000Z", "2999-01-01T00:00:00.000Z"),
  }),
);
const constraints = fc.array(
  fc
    .tuple(comparison, fc.boolean(), fc.boolean())
    .map(([rest, inverted, caseInsensitive]) => ({ values: [], ...rest, inverted, caseInsensitive })),
  { maxLength: 2 },
);

/** At most one variant has weight, so the result does not depend on either tool's buckets. */
const variants = fc.oneof(
  fc.constant([]),
  fc
    .record({
      name: pick("blue", "green"),
      payload: pick(undefined, { type: "string", value: "a" }, { type: "json", value: "{}" }),
      ids: some(IDS),
    })
    .map(({ ids, ...variant }) => [
      { ...variant, weight: 1000 },
      { name: "red", weight: 0, overrides: [{ contextName: "userId", values: ids }] },
    ]),
);

const kind = fc.oneof(
  fc.constant({ name: "default", parameters: {} }),
  some(IDS).map((ids) => ({ name: "userWithId", parameters: { userIds: ids.join(", ") } })),
  some(["10.1.0.0/16", "192.168.0.9", "10.0.0.0/33"]).map((ranges) => ({
    name: "remoteAddress",
    parameters: { IPs: ranges.join(",") },
  })),
  fc.record({
    name: pick("flexibleRollout"),
    parameters: fc.record({
      rollout: pick("0", "100"),
      stickiness: pick("default", "random", "userId", "plan"),
    }),
  }),
  fc.record({
    name: operators("gradualRollout", "UserId SessionId Random"),
    parameters: fc.record({ percentage: pick("0", "100") }),
  }),
);
const strategy = fc
  .tuple(kind, fc.record({ constraints, variants, segments: fc.subarray([1, 2], { maxLength: 1 }) }))
  .map(([first, second]) => ({ ...first, ...second }));
const anyFeature = fc.record({
  enabled: pick(true, true, true, true, true, false, undefined),
  strategies: fc.array(strategy, { maxLength: 3 }),
  variants,
});
const dependency = fc.record({
  feature: pick("a", "b"),
  enabled: pick(true, true, false),
  variants: some(["blue", "red", "disabled", "on"]),
});

export const clientFiles = fc
  .record({
    a: anyFeature,
    b: anyFeature,
    child: anyFeature,
    dependencies: fc.array(dependency, { maxLength: 2 }),
    first: constraints,
    second: constraints,
  })
  .map(({ a, b, child, dependencies, first, second }) => ({
    version: 2,
    features: [
      { name: "child", ...child, dependencies },
      { name: "a", ...a },
      { name: "b", ...b },
    ],
    segments: [
      { id: 1, name: "Paying users", constraints: first },
      { id: 2, constraints: second },
    ],
  }));

export const rollout = (percent: number, parameters = {}, rest = {}) => ({
  name: "flexibleRollout",
  parameters: { rollout: String(percent), stickiness: "default", groupId: "f", ...parameters },
  ...rest,
});
export const feature = (name: string, strategies: object[], rest = {}) => ({
  name,
  enabled: true,
  strategies,
  ...rest,
});
export const SPLIT = [
  { name: "blue", weight: 700 },
  { name: "green", weight: 300 },
];

/** An imported flag's value, as `answer` gives it. */
export const answerOf = (value: unknown) => (value === true ? "on" : value ? String(value) : "off");
