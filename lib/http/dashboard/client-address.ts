import ipaddr from "ipaddr.js";

const OWN_NETWORK = new Set(["loopback", "private", "uniqueLocal", "linkLocal", "carrierGradeNat"]);

function parse(text: string): ipaddr.IPv4 | ipaddr.IPv6 | undefined {
  // Some proxies add the client's port.
  const bare = text.trim().replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, "$1$3");
  return ipaddr.isValid(bare) ? ipaddr.process(bare) : undefined;
}

/**
 * The address whose limit on sign-in attempts a request counts against. Only a peer in our own network can be our
 * proxy, and only the last forwarded address was written by the proxy rather than the client. An IPv6 host owns a
 * whole /64.
 */
export function clientAddress(peerAddress = "", forwardedFor = ""): string {
  const peer = parse(peerAddress);
  if (!peer) return "unknown";
  const address = (OWN_NETWORK.has(peer.range()) && parse(forwardedFor.split(",").at(-1) ?? "")) || peer;
  if (!("parts" in address)) return address.toString();
  return `${new ipaddr.IPv6([...address.parts.slice(0, 4), 0, 0, 0, 0]).toString()}/64`;
}
