import { expect, test } from "vitest";
import { clientAddress } from "./client-address";

test.each([
  ["a direct client", "203.0.113.7", undefined, "203.0.113.7"],
  ["a direct client's own claim", "203.0.113.7", "198.51.100.1", "203.0.113.7"],
  ["a client behind our proxy", "10.0.0.2", "203.0.113.7", "203.0.113.7"],
  ["its claim behind our proxy", "::ffff:127.0.0.1", "198.51.100.1, 203.0.113.7:5123", "203.0.113.7"],
  ["a header that is no address", "10.0.0.2", "unknown", "10.0.0.2"],
  ["an IPv6 host", "::1", "[2001:db8:1:2:3:4:5:6]:443", "2001:db8:1:2::/64"],
  ["a closed socket", undefined, undefined, "unknown"],
])("%s", (_, peer, forwardedFor, expected) => expect(clientAddress(peer, forwardedFor)).toBe(expected));
