import { postToAuth } from "@/components/data/auth-request";

/** Never settles, so that a form stays busy until the next page has loaded. */
function leaveFor(address: string): Promise<never> {
  location.replace(address);
  return new Promise(() => undefined);
}

export async function enterWithPassword(
  credentials: { email: string; password: string; device?: string },
  destination: string,
): Promise<never> {
  const refusal = (
    await postToAuth("callback/credentials", { ...credentials, callbackUrl: "/" })
  ).searchParams.get("error");
  if (refusal) throw new Error(refusal);
  return leaveFor(destination);
}

export async function enterWithSso(publicUrl: string, callbackUrl: string): Promise<void> {
  if (location.origin === publicUrl) return location.assign(await postToAuth("signin/oidc", { callbackUrl }));
  // The provider sends the browser back to the public address, so the round trip's cookies must be set there.
  location.assign(new URL(`/sign-in?${new URLSearchParams({ callbackUrl, sso: "start" })}`, publicUrl));
}
