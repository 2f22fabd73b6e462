import ipaddr from "ipaddr.js";
import { z } from "zod";
import { defineService } from "@/lib/kernel/runtime/runtime";
import { parseVariables, type Variables } from "@/lib/kernel/runtime/settings";

type Network = ReturnType<typeof ipaddr.parseCIDR>;

const GLOBAL_IPV6 = ipaddr.parseCIDR("2000::/3");

const networkSchema = z
  .string()
  .trim()
  .transform((text) => (text.includes("/") ? text : `${text}/${text.includes(":") ? 128 : 32}`))
  .refine(
    ipaddr.isValidCIDR,
    "use addresses or ranges with commas between them, such as 10.0.0.0/8,127.0.0.1.",
  )
  .transform((text) => ipaddr.parseCIDR(text));

const variablesSchema = z.object({
  DIMMER_WEBHOOK_ALLOW_NETWORKS: z
    .string()
    .transform((list) => list.split(","))
    .pipe(z.array(networkSchema))
    .default([]),
});

/** Says why a webhook may not call an IP address, or nothing if it may. */
export type AddressPolicy = (address: string) => string | undefined;

export function createAddressPolicy(variables: Variables): AddressPolicy {
  const allowed = parseVariables(variablesSchema, variables).DIMMER_WEBHOOK_ALLOW_NETWORKS;
  return (text) => {
    const address = ipaddr.process(text);
    const within = (network: Network): boolean =>
      network[0].kind() === address.kind() && address.match(network);
    const isPublic = address.range() === "unicast" && (address.kind() === "ipv4" || within(GLOBAL_IPV6));
    if (isPublic || allowed.some(within)) return undefined;
    return `${address.toString()} is a private or loopback address. The operator can allow it with DIMMER_WEBHOOK_ALLOW_NETWORKS.`;
  };
}

export const addressPolicy = defineService("webhook-addresses", ({ settings }) =>
  createAddressPolicy(settings.variables),
);

/** Checks a URL that holds an address. One with a name is checked when the name is resolved, on every attempt. */
export function urlProblem(url: string, policy: AddressPolicy): string | undefined {
  const host = new URL(url).hostname.replace(/^\[|\]$/g, "");
  return ipaddr.isValid(host) ? policy(host) : undefined;
}
