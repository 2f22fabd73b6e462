import { expect, test } from "vitest";
import { destinationOf } from "./destination";

test.each([
  ["/flags/a?env=staging", "/flags/a?env=staging"],
  ["http://127.0.0.1:3000/loggers?q=db", "/loggers?q=db"],
  ["https://example.org/flags", "/flags"],
  ["//example.org", "/"],
  ["/\\example.org", "/"],
  ["/.//example.org", "/"],
  ["javascript:void(0)", "/"],
  ["/sign-in?callbackUrl=/sign-in", "/"],
  ["/api/auth/signin", "/"],
  ["http://", "/"],
  [undefined, "/"],
])("%s leads to %s", (callbackUrl, expected) => expect(destinationOf(callbackUrl)).toBe(expected));
