import { expect, test } from "vitest";
import { createAddressPolicy, urlProblem } from "./addresses";

// These only classify text: nothing here opens a connection.

test.for([
  "127.0.0.1",
  "127.1",
  "2130706433",
  "0x7f.0.0.1",
  "0.0.0.0",
  "10.1.2.3",
  "172.16.0.1",
  "192.168.1.1",
  "169.254.1.1",
  "100.64.0.1",
  "[::1]",
  "[::]",
  "[::ffff:10.0.0.1]",
  "[::10.0.0.1]",
  "[fd00::1]",
  "[fe80::1]",
  "[64:ff9b::10.0.0.1]",
  "[2002:a00:1::]",
])("%s is refused", (host) => {
  expect(urlProblem(`http://${host}/`, createAddressPolicy({}))).toContain("DIMMER_WEBHOOK_ALLOW_NETWORKS");
});

test("public addresses pass, and so does exactly what the operator allows", () => {
  const policy = createAddressPolicy({ DIMMER_WEBHOOK_ALLOW_NETWORKS: "10.1.0.0/16, ::1" });
  const addresses = ["100.128.0.1", "2a00::1", "10.1.2.3", "::ffff:10.1.2.3", "::1", "10.2.0.1", "127.0.0.1"];
  expect(addresses.filter(policy)).toEqual(["10.2.0.1", "127.0.0.1"]);
});

test("a list that cannot be read names its variable", () => {
  expect(() => createAddressPolicy({ DIMMER_WEBHOOK_ALLOW_NETWORKS: "true" })).toThrow(
    "DIMMER_WEBHOOK_ALLOW_NETWORKS: use addresses or ranges",
  );
});
