import { expect, test } from "vitest";
import { readAccessSettings } from "./settings";

const OIDC = {
  DIMMER_OIDC_ISSUER: "https://login.example.com",
  DIMMER_OIDC_CLIENT_ID: "dimmer",
  DIMMER_OIDC_CLIENT_SECRET: "hunter2",
};

test("nothing is needed, and an empty variable is unset", () => {
  expect(readAccessSettings({ SMTP_URL: "", DIMMER_ADMIN_EMAIL: "" })).toEqual({});
});

test("domains are read as people list them", () => {
  const { sso } = readAccessSettings({
    ...OIDC,
    DIMMER_OIDC_ALLOWED_DOMAINS: " Example.com, @example.org;example.net,",
  });
  expect(sso).toMatchObject({ domains: ["example.com", "example.org", "example.net"], role: "viewer" });
});

test.each([
  [{ DIMMER_ADMIN_EMAIL: "admin@example.com" }, "DIMMER_ADMIN_PASSWORD: set it too"],
  [
    { DIMMER_ADMIN_EMAIL: "admin", DIMMER_ADMIN_PASSWORD: "long enough" },
    "DIMMER_ADMIN_EMAIL: Enter an email",
  ],
  [
    { DIMMER_ADMIN_EMAIL: "admin@example.com", DIMMER_ADMIN_PASSWORD: "hunter2" },
    "DIMMER_ADMIN_PASSWORD: A password has at least",
  ],
  [{ DIMMER_SESSION_SECRET: "hunter2" }, "DIMMER_SESSION_SECRET: use at least 32"],
  [{ SMTP_URL: "user:hunter2@mail.example.com" }, "SMTP_URL: use the form"],
  [{ ...OIDC, DIMMER_OIDC_CLIENT_ID: "" }, "DIMMER_OIDC_CLIENT_ID: set it too"],
  [{ ...OIDC, DIMMER_OIDC_ALLOWED_DOMAINS: "*" }, "DIMMER_OIDC_ALLOWED_DOMAINS: list whole domains"],
  [{ ...OIDC, DIMMER_OIDC_DEFAULT_ROLE: "owner" }, "DIMMER_OIDC_DEFAULT_ROLE: A role is one of"],
])("%j is refused by name, without its value", (variables, message) => {
  expect(() => readAccessSettings(variables)).toThrow(message);
  expect(() => readAccessSettings(variables)).not.toThrow("hunter2");
});
