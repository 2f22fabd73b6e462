import { createDimmerAdapter } from "@dimmer/sdk/flags";
import { flag } from "flags/next";
import { options } from "./dimmer";

export const adapter = createDimmerAdapter(options);

export const newCheckout = flag({
  key: "new-checkout",
  description: "Checkout in one click",
  defaultValue: false,
  identify: ({ cookies }) => ({ distinctId: cookies.get("visitor")?.value }),
  adapter: adapter(),
});
