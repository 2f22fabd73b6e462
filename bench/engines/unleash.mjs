import { once } from "node:events";
import { InMemStorageProvider, Unleash } from "unleash-client";
import { COUNTRIES, DOMAIN } from "../support/workload.mjs";

export async function create(specs, { url }) {
  const among = (contextName, values) => ({ contextName, operator: "IN", values });
  const featureOf = ({ key, ids }) => ({
    name: key,
    enabled: true,
    strategies: [
      ...[
        [among("userId", ids)],
        [{ contextName: "email", operator: "STR_ENDS_WITH", values: [DOMAIN] }],
        [{ contextName: "version", operator: "SEMVER_LT", value: "3.0.0", inverted: true }],
        [among("plan", ["pro"]), among("country", COUNTRIES)],
      ].map((constraints) => ({ name: "default", constraints })),
      { name: "flexibleRollout", parameters: { rollout: "50", stickiness: "userId", groupId: key } },
    ],
  });
  // With no refresh and no metrics it never calls its URL.
  const client = new Unleash({
    appName: "bench",
    url,
    refreshInterval: 0,
    disableMetrics: true,
    storageProvider: new InMemStorageProvider(),
    bootstrap: { data: specs.map(featureOf) },
  });
  await once(client, "ready");
  return {
    contextOf: ({ key, ...properties }) => ({ userId: key, properties }),
    isEnabled: (key, context) => client.isEnabled(key, context),
  };
}
