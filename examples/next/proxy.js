import { NextResponse } from "next/server";
import { readyClient } from "./lib/dimmer";

export const config = { matcher: "/checkout" };

export async function proxy(request) {
  const dimmer = await readyClient();
  const checkout = dimmer.flags.isEnabled("new-checkout") ? "new" : "classic";
  return NextResponse.redirect(new URL(`/?checkout=${checkout}`, request.url));
}
