import { getDimmer } from "../../lib/dimmer";

export const runtime = "edge";

export async function GET() {
  const dimmer = await getDimmer();
  return Response.json({ newCheckout: dimmer.flags.isEnabled("new-checkout") });
}
