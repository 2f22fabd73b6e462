import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import Provider from "oidc-provider";

const CLIENT = { client_id: "dimmer", client_secret: "the client's secret" };

/** A real OpenID provider. Its page takes any address as the login, and vouches for all that do not start with `unverified`. */
export async function startIdentityProvider(dimmerUrl: string) {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const issuer = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const provider = new Provider(issuer, {
    clients: [{ ...CLIENT, redirect_uris: [`${dimmerUrl}/api/auth/callback/oidc`] }],
    claims: { email: ["email", "email_verified"], profile: ["name"] },
    jwks: {
      keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })],
    },
    cookies: { keys: ["the provider's cookie key"] },
    // Its built-in pages load a font from another host.
    features: { devInteractions: { enabled: false } },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_, email) => ({
      accountId: email,
      claims: () => ({
        sub: email,
        email,
        email_verified: !email.startsWith("unverified"),
        name: "From the provider",
      }),
    }),
  });

  const protocol = provider.callback();
  server.on("request", async (incoming, outgoing) => {
    const { pathname, searchParams } = new URL(incoming.url!, issuer);
    if (!pathname.startsWith("/interaction/")) return protocol(incoming, outgoing);
    const accountId = searchParams.get("login");
    if (!accountId)
      return outgoing
        .setHeader("content-type", "text/html")
        .end('<form><input name="login" aria-label="Login"></form>');
    const grant = new provider.Grant({ accountId, clientId: CLIENT.client_id });
    grant.addOIDCScope("openid email profile");
    await provider.interactionFinished(incoming, outgoing, {
      login: { accountId },
      consent: { grantId: await grant.save() },
    });
  });

  return {
    variables: {
      DIMMER_OIDC_ISSUER: issuer,
      DIMMER_OIDC_CLIENT_ID: CLIENT.client_id,
      DIMMER_OIDC_CLIENT_SECRET: CLIENT.client_secret,
    },
    close: () => void server.close().closeAllConnections(),
  };
}
