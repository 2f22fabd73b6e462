import { expect, test } from "vitest";
import { suitedGroup } from "./suited-group";

test.each([
  ["", "values"],
  ["user.plan", "values"],
  ["user.format", "values"],
  ["shipping.zip", "values"],
  ["conversion", "values"],
  ["app.version", "version"],
  ["user.createdAt", "date"],
  ["trial_ends_at", "date"],
  ["$now", "date"],
  ["request.clientIP", "address"],
  ["account.seats", "number"],
  ["user.email", "text"],
])("by its name alone, %j suits %s", (attribute, group) => expect(suitedGroup(attribute)).toBe(group));

test.each([
  ["client", "string", ["1.2.0", "2.0.0-rc.1", "unknown"], "version"],
  ["peer", "string", ["10.0.0.1", "::1"], "address"],
  ["opens", "string", ["09:30:00"], "values"],
  ["api.version", "string", ["2030-01-01"], "date"],
  ["login", "string", ["ann@example.com"], "text"],
  ["visits", "number", [], "number"],
  ["user.id", "number", ["42"], "values"],
  ["signedUpAt", "number", ["1900000000000"], "date"],
  ["wants.email", "boolean", ["true"], "values"],
])("%s, sent as a %s like %j, suits %s", (attribute, type, values, group) =>
  expect(suitedGroup(attribute, { type, values })).toBe(group),
);
