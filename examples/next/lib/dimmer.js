import { sharedClient } from "@dimmer/sdk";
import { connection } from "next/server";

// The address and the key come from DIMMER_URL and DIMMER_SDK_KEY.
export const options = { service: "shop" };

/** For the proxy, which runs only for requests. */
export async function readyClient() {
  const dimmer = sharedClient(options);
  await dimmer.initialize();
  return dimmer;
}

/** For pages and routes. Without `connection()`, Next would render them once, at build time. */
export async function getDimmer() {
  await connection();
  return readyClient();
}
