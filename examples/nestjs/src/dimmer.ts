import { createClient } from "@dimmer/sdk";

/** Reads DIMMER_URL and DIMMER_SDK_KEY. */
export const dimmer = createClient({ service: "orders" });

/** What a class asks for to be given the client. */
export const DIMMER = Symbol("dimmer");
