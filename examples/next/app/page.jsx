import { DimmerProvider } from "@dimmer/sdk/react";
import { getDimmer } from "../lib/dimmer";
import { Checkout } from "./checkout";

export default async function Page() {
  const dimmer = await getDimmer();
  return (
    <DimmerProvider
      url={process.env.DIMMER_URL}
      clientKey={process.env.DIMMER_CLIENT_KEY}
      initialDetails={dimmer.browserFlagDetails()}
    >
      <p>{`On the server: ${dimmer.flags.isEnabled("new-checkout")}`}</p>
      <Checkout />
    </DimmerProvider>
  );
}
