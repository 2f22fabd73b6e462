import { GrowthBookClient } from "@growthbook/growthbook";
import { COUNTRIES, DOMAIN } from "../support/workload.mjs";

export function create(specs) {
  const featureOf = ({ ids }) => ({
    defaultValue: false,
    rules: [
      { condition: { key: { $in: ids } } },
      // It has no "ends with".
      { condition: { email: { $regex: `${DOMAIN.replaceAll(".", "\\.")}$` } } },
      { condition: { version: { $vgte: "3.0.0" } } },
      { condition: { plan: "pro", country: { $in: COUNTRIES } } },
      { coverage: 0.5, hashAttribute: "key", hashVersion: 2 },
    ].map((rule) => ({ ...rule, force: true })),
  });
  const features = Object.fromEntries(specs.map((spec) => [spec.key, featureOf(spec)]));
  const client = new GrowthBookClient().initSync({ payload: { features } });
  return {
    contextOf: (attributes) => ({ attributes }),
    isEnabled: (key, context) => client.isOn(key, context),
  };
}
