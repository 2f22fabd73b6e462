import { expect, test } from "vitest";
import { isOwnOrigin } from "./origin";

const LOCAL = "http://127.0.0.1:3000";
const PUBLIC = "https://dimmer.example.com";

test.each([
  ["the printed address", LOCAL, { origin: LOCAL, host: "127.0.0.1:3000" }],
  ["another name for this host", LOCAL, { origin: "http://box:3000", host: "box:3000" }],
  ["a proxy that rewrites Host", PUBLIC, { origin: PUBLIC, host: "127.0.0.1:3000" }],
  [
    "the same without DIMMER_URL",
    LOCAL,
    { origin: PUBLIC, host: "127.0.0.1:3000", "sec-fetch-site": "same-origin" },
  ],
  [
    "a proxy that forwards Host",
    LOCAL,
    { origin: "http://box", host: "127.0.0.1:3000", "x-forwarded-host": "box, inner" },
  ],
  ["a program that is no browser", LOCAL, { host: "127.0.0.1:3000" }],
])("%s may write", (_, url, headers) => expect(isOwnOrigin(headers, url)).toBe(true));

test.each([
  ["another site", PUBLIC, { origin: "https://example.org", host: "dimmer.example.com" }],
  [
    "a sibling host",
    PUBLIC,
    { origin: "https://wiki.example.com", host: "dimmer.example.com", "sec-fetch-site": "same-site" },
  ],
  ["another port", LOCAL, { origin: "http://127.0.0.1:4000", host: "127.0.0.1:3000" }],
  ["our host without TLS", PUBLIC, { origin: "http://dimmer.example.com", host: "dimmer.example.com" }],
  ["a sandboxed frame", LOCAL, { origin: "null", host: "127.0.0.1:3000" }],
  ["a page that withholds its origin", LOCAL, { host: "127.0.0.1:3000", "sec-fetch-site": "cross-site" }],
])("%s may not", (_, url, headers) => expect(isOwnOrigin(headers, url)).toBe(false));
