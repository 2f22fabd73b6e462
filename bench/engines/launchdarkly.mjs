import { init, integrations } from "@launchdarkly/node-server-sdk";
import { COUNTRIES, DOMAIN } from "../support/workload.mjs";

export async function create(specs) {
  const clause = (attribute, op, values, negate = false) => ({
    contextKind: "user",
    attribute,
    op,
    values,
    negate,
  });
  const data = new integrations.TestData();
  for (const { key, ids } of specs) {
    const rules = [
      [clause("key", "in", ids)],
      [clause("email", "endsWith", [DOMAIN])],
      [clause("version", "semVerLessThan", ["3.0.0"], true)],
      [clause("plan", "in", ["pro"]), clause("country", "in", COUNTRIES)],
    ].map((clauses, i) => ({ id: `rule-${i}`, clauses, variation: 0 }));
    const rollout = { variations: [0, 1].map((variation) => ({ variation, weight: 50_000 })) };
    await data.usePreconfiguredFlag({
      key,
      on: true,
      salt: key,
      version: 1,
      variations: [true, false],
      offVariation: 1,
      rules,
      fallthrough: { rollout },
    });
  }
  const client = init("bench", {
    updateProcessor: data.getFactory(),
    sendEvents: false,
    diagnosticOptOut: true,
  });
  await client.waitForInitialization({ timeout: 10 });
  return {
    contextOf: (user) => ({ kind: "user", ...user }),
    isEnabled: (key, context) => client.boolVariation(key, context, false),
  };
}
