import { afterEach, expect, test, vi } from "vitest";
import { proxyFor } from "./proxy-variables";

afterEach(() => void vi.unstubAllEnvs());

function choose(target: string, variables: Record<string, string>) {
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  const warnings: string[] = [];
  return { proxy: proxyFor(new URL(target), (message) => warnings.push(message))?.url.origin, warnings };
}

test.each([
  ["https://a.test", { HTTPS_PROXY: "http://p:1", HTTP_PROXY: "http://q:1" }, "http://p:1"],
  ["http://a.test", { HTTPS_PROXY: "http://p:1", HTTP_PROXY: "http://q:1" }, "http://q:1"],
  ["http://a.test", { HTTPS_PROXY: "http://p:1" }, undefined],
  ["https://a.test", { HTTPS_PROXY: "http://p:1", https_proxy: " q:2\n" }, "http://q:2"],
  ["https://a.test", { HTTPS_PROXY: "http://p:1", no_proxy: "a.test" }, undefined],
])("%s with %j goes through %s", (target, variables, proxy) => {
  expect(choose(target, variables)).toEqual({ proxy, warnings: [] });
});

test.each([
  ["localhost:3000", "", true],
  ["app.localhost", "", true],
  ["127.8.0.1", "", true],
  ["0.0.0.0:3000", "", true],
  ["[::1]:3000", "", true],
  ["[::ffff:127.0.0.1]", "", true],
  ["a.corp.test", "", false],
  ["a.corp.test", "*", true],
  ["a.corp.test", "x, CORP.test", true],
  ["a.corp.test", "x .corp.test", true],
  ["corp.test.", "*.corp.test", true],
  ["notcorp.test", "corp.test,,.", false],
  ["corp.test", "corp.test:80", true],
  ["corp.test:3000", "corp.test:80", false],
  ["10.1.2.3", "10.0.0.0/8", true],
  ["11.1.2.3", "10.0.0.0/8,2.3,11.0.0.0/99,12.0.0.0/", false],
  ["10.1.2.3:3000", "10.1.2.3:3000", true],
  ["[fd00::5]", "fd00::/8", true],
  ["[fd00::5]:3000", "[fd00::5]:3000", true],
])("%s with NO_PROXY=%s is direct: %s", (host, NO_PROXY, direct) => {
  const { proxy } = choose(`http://${host}`, { HTTP_PROXY: "http://p:1", NO_PROXY });
  expect(proxy).toBe(direct ? undefined : "http://p:1");
});

test.each(["socks5://ann:secret@p:1080", "http://ann:secret@"])(
  "%s is named as unusable, without its password",
  (HTTPS_PROXY) => {
    expect(choose("https://a.test", { HTTPS_PROXY })).toEqual({
      proxy: undefined,
      warnings: [
        "HTTPS_PROXY is not an http:// or https:// address, so https://a.test is reached without a proxy.",
      ],
    });
  },
);
