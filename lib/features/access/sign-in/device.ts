import type { Runtime } from "@/lib/kernel/runtime/runtime";
import { isSigned, randomToken, sign } from "../session-secret";

/**
 * Marks a browser in which this person has proved who they are. It signs nobody in: it only gives the browser an
 * allowance of attempts of its own, which strangers' guesses cannot use up.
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
