import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { isSigned, randomToken, sign } from "../session-secret";

/**
 * Marks a browser in which this person has signed in before. The mark signs nobody in. It only gives that browser its
 * own limit on attempts, so that strangers who guess passwords cannot lock the person out.
 */
export async function newDeviceToken(runtime: Runtime, email: string): Promise<string> {
  const id = randomToken();
  return `${id}.${await sign(runtime, `device ${email} ${id}`)}`;
}

/** The browser's id, if its token was issued for this address. */
export async function knownDevice(runtime: Runtime, email: string, token = ""): Promise<string | null> {
  const [id = "", signature = ""] = token.split(".");
  return (await isSigned(runtime, `device ${email} ${id}`, signature)) ? id : null;
}
