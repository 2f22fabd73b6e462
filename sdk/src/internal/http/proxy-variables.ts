import { BlockList, isIP } from "node:net";

export interface Proxy {
  /** Without the credentials, so that a message may quote it. */
  url: URL;
  headers: Record<string, string>;
}

/** A proxy's loopback is not ours, so these never go through one. */
const THIS_MACHINE = ["localhost", "127.0.0.0/8", "0.0.0.0", "::1", "::"];

function variable(name: string): string {
  return process.env[name.toLowerCase()]?.trim() || process.env[name]?.trim() || "";
}

/** A URL's host as sockets want it: an IPv6 address loses its brackets. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, "");
}

export function portOf(url: URL): string {
  return url.port || (url.protocol === "https:" ? "443" : "80");
}

function isInNetwork(address: string, network: string): boolean {
  const familyOf = (ip: string): "ipv4" | "ipv6" => (isIP(ip) === 6 ? "ipv6" : "ipv4");
  const [first = "", bits] = network.split("/");
  const list = new BlockList();
  try {
    if (bits === undefined) list.addAddress(first, familyOf(first));
    else list.addSubnet(first, Number.parseInt(bits), familyOf(first));
  } catch {
    return false;
  }
  return list.check(address, familyOf(address));
}

/** Whether an entry of NO_PROXY names the target: a domain with all below it, an address or a range, and maybe a port. */
function covers(entry: string, target: URL): boolean {
  if (entry === "*") return true;
  const [, name = entry, port] = /^\[(.+)\](?::(\d+))?$/.exec(entry) ?? /^([^:]+):(\d+)$/.exec(entry) ?? [];
  if (port && port !== portOf(target)) return false;
  const host = hostOf(target).replace(/\.$/, "");
  if (isIP(host)) return isInNetwork(host, name);
  const domain = name.replace(/^\*?\.|\.$/g, "");
  return domain !== "" && `.${host}`.endsWith(`.${domain}`);
}

/** A password may hold a bare percent sign. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The proxy that HTTPS_PROXY, HTTP_PROXY and NO_PROXY choose for `target`, if any. */
export function proxyFor(target: URL, warn: (message: string) => void): Proxy | undefined {
  const name = target.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY";
  const address = variable(name);
  if (!address) return undefined;
  const exceptions = [
    ...THIS_MACHINE,
    ...variable("NO_PROXY")
      .toLowerCase()
      .split(/[\s,]+/),
  ];
  if (exceptions.some((entry) => covers(entry, target))) return undefined;

  const whole = address.includes("://") ? address : `http://${address}`;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    // Not quoted, since it may hold a password.
    warn(`${name} is not an http:// or https:// address, so ${target.origin} is reached without a proxy.`);
    return undefined;
  }
  const credentials = Buffer.from(`${unescaped(url.username)}:${unescaped(url.password)}`).toString("base64");
  return {
    url: new URL(url.origin),
    headers: url.username || url.password ? { "proxy-authorization": `Basic ${credentials}` } : {},
  };
}
