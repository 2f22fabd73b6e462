import { existsSync, readFileSync } from "node:fs";
import { isIP } from "node:net";
import { homedir } from "node:os";
import { join } from "node:path";
import { checkServerIdentity, type ConnectionOptions, type PeerCertificate } from "node:tls";
import { causeOf } from "../errors";

// The driver reads `require` as `verify-full` and has no fallback for `prefer`, so these settings are read here.

type Variables = Readonly<Record<string, string | undefined>>;
export type Encryption = ConnectionOptions | false;

const MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full", "no-verify"];
const DEFAULT_FILES = {
  sslrootcert: "root.crt",
  sslcrl: "root.crl",
  sslcert: "postgresql.crt",
  sslkey: "postgresql.key",
};
const PARAMETERS = ["ssl", "sslmode", "sslpassword", "sslnegotiation", ...Object.keys(DEFAULT_FILES)];

/** Like libpq, and unlike Node, this takes an address as the common name. */
function checkHost(host: string, certificate: PeerCertificate): Error | undefined {
  const namesAddresses = certificate.subjectaltname?.includes("IP Address:");
  if (isIP(host) && !namesAddresses && certificate.subject?.CN === host) return undefined;
  return checkServerIdentity(host, certificate);
}

/** The mode where `sslmode` is not in the URL. A URL that asks for TLS in another way never falls back from it. */
function impliedMode(query: URLSearchParams, variables: Variables): string {
  const ssl = query.get("ssl");
  if (ssl === "0" || ssl === "false") return "disable";
  if (ssl) return ssl === "no-verify" ? ssl : "verify-full";
  if (variables.PGSSLMODE) return variables.PGSSLMODE;
  if ((query.get("sslrootcert") ?? variables.PGSSLROOTCERT) === "system") return "verify-full";
  return PARAMETERS.some((name) => query.has(name)) ? "require" : "prefer";
}

function encryptionsOf(query: URLSearchParams, variables: Variables): Encryption[] {
  const mode = query.get("sslmode") || impliedMode(query, variables);
  if (!MODES.includes(mode))
    throw new Error("sslmode must be disable, allow, prefer, require, verify-ca or verify-full");
  if (mode === "disable") return [false];

  const setting = (name: string): string | undefined =>
    query.get(name) || variables[`PG${name.toUpperCase()}`];
  function file(name: keyof typeof DEFAULT_FILES): string | undefined {
    const path = setting(name) || join(variables.HOME ?? homedir(), ".postgresql", DEFAULT_FILES[name]);
    if (!setting(name) && !existsSync(path)) return undefined;
    try {
      return readFileSync(path, "utf8");
    } catch (error) {
      throw new Error(`cannot read ${name} (${causeOf(error)})`);
    }
  }

  const trustsSystem = setting("sslrootcert") === "system";
  if (trustsSystem && mode !== "verify-full") throw new Error("sslrootcert=system needs sslmode=verify-full");
  const ca = trustsSystem || mode === "no-verify" ? undefined : file("sslrootcert");
  const cert = file("sslcert");
  const tls: ConnectionOptions = {
    ca,
    crl: ca && file("sslcrl"),
    cert,
    key: cert && file("sslkey"),
    passphrase: query.get("sslpassword") ?? undefined,
    rejectUnauthorized: ca !== undefined || mode.startsWith("verify-"),
    // Public authorities sign for anyone, so with those the name is always checked.
    checkServerIdentity: mode === "verify-full" || ca === undefined ? checkHost : () => undefined,
  };
  if (mode === "allow") return [false, tls];
  return mode === "prefer" ? [tls, false] : [tls];
}

/** Takes the TLS settings out of a URL. `encryptions` reads their files anew, and gives what to try, in order. */
export function splitTls(
  url: string,
  variables: Variables,
): { connectionString: string; direct: boolean; encryptions(): Encryption[] } {
  const [, address = "", search = ""] = /^([^?]*)\??(.*)$/s.exec(url) ?? [];
  // In a libpq URL a plus sign is itself.
  const query = new URLSearchParams(search.replaceAll("+", "%2B"));
  const others = search.split("&").filter((pair) => pair && !PARAMETERS.includes(pair.split("=")[0] ?? ""));
  return {
    connectionString: others.length > 0 ? `${address}?${others.join("&")}` : address,
    direct: query.get("sslnegotiation") === "direct",
    encryptions: () => encryptionsOf(query, variables),
  };
}
