import { getDimmer } from "../../lib/dimmer";
import { newCheckout } from "../../lib/flags";

export const runtime = "edge";

export async function GET() {
  const dimmer = await getDimmer();
  return Response.json({ client: dimmer.flags.isEnabled("new-checkout"), flagsSdk: await newCheckout() });
}
