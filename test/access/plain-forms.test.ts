import { afterAll, beforeAll, expect, test } from "vitest";
import { ADMIN, startServerProcess, type ServerProcess } from "../support/process";
import { newPerson, signIn } from "./callers";
import { callForm, callRoute } from "./send";

let server: ServerProcess;
let admin: Record<string, string>;

beforeAll(async () => {
  server = await startServerProcess();
  admin = await signIn(server.url, ADMIN.email);
  await server.api.create("feature-flags", "feature_flag", { key: "risky", flag_type: "boolean" });
});
afterAll(() => server?.close());

const post = (form: string, fields: object, headers = admin) =>
  callForm(`${server.url}/api/dashboard/forms/${form}`, headers, fields);
const boosts = async () => (await server.api.get("boosts")).body.data;
const boost = { target: "app.db", env: "staging", level: "DEBUG", seconds: "900" };

test.each(["kill", "boost", "sign-in"])("another site cannot post the %s form", async (form) => {
  const fields = { ...boost, flag: "risky", ...ADMIN };
  expect((await post(form, fields, { ...admin, origin: "https://example.org" })).status).toBe(403);
});

test.each([
  ["kill", { flag: "risky", env: "gone" }, "There is no environment"],
  ["kill", { flag: "gone", env: "staging" }, "There is no flag"],
  ["boost", { ...boost, target: " " }, "Enter a logger name."],
  ["boost", { ...boost, target: "gone (group)" }, "gone"],
  ["boost", { ...boost, seconds: "soon" }, "Enter a finite number."],
  ["boost", { ...boost, customer: "nobody" }, "No service has reported"],
  ["boost", { ...boost, instance: "stopped" }, "No instance"],
  ["boost", { ...boost, only: '{"conditions":[{"attr' }, "cannot be read"],
  ["boost", { ...boost, reason: "x".repeat(20_000) }, "at most 16 KiB"],
])("a bad %s form leads to a page that says why (%#)", async (form, fields, cause) => {
  const { status, location, cookie } = await post(form, fields);
  expect([status, location]).toEqual([303, expect.stringContaining("notice=refused")]);
  const page = await callRoute(server.url + location, "GET", { cookie: `${admin.cookie}; ${cookie}` });
  expect(page.status).toBe(200);
  expect(/role="alert".*?<\/(p|div)>/s.exec(page.text)?.[0]).toContain(cause);
  expect(await boosts()).toEqual([]);
});

test("a viewer is told that the page needs another role", async () => {
  const viewer = await newPerson(server, "viewer", "viewer@example.com");
  const { text } = await callRoute(`${server.url}/kill?flag=risky`, "GET", viewer);
  expect(text).toContain("This needs the editor role");
});

test.each([
  ["environment=staging", "staging"],
  ["env=staging&env=development", ""],
  ["env=gone", ""],
])("a kill link with %s does not choose production", async (query, chosen) => {
  const { text } = await callRoute(`${server.url}/kill?flag=risky&${query}`, "GET", admin);
  expect(/<option value="(\w*)"[^>]* selected/.exec(text)?.[1]).toBe(chosen);
});

test("a second press starts no second boost", async () => {
  const fields = { ...boost, customer: "account.key = acme" };
  const [first, second] = await Promise.all([post("boost", fields), post("boost", fields)]);
  expect(second.location).toBe(first.location);
  const [{ id, attributes }, ...others] = await boosts();
  expect([attributes.conditions, others]).toMatchObject([
    [{ attribute: "account.key", value: ["acme"] }],
    [],
  ]);
  await server.api.delete(`boosts/${id}`);
});

// These bodies are what the dashboard of 0.1.0 sends.
const fromOldTab = (args: unknown[]) =>
  fetch(`${server.url}/flags/risky`, {
    method: "POST",
    headers: { ...admin, "next-action": "7f".repeat(21) },
    body: JSON.stringify(args),
  });

test("a kill or a boost from a tab of 0.1.0 leads to the plain form, filled in", async () => {
  const kill = await fromOldTab([{ id: "risky", environment: "staging" }, { comment: "$$5 lost" }]);
  expect(kill.headers.get("x-action-redirect")).toBe(
    "/kill?flag=risky&env=staging&reason=%245+lost&notice=upgraded;push",
  );

  const conditions = [{ attribute: "account.key", operator: "in", value: ["acme"] }];
  const input = {
    environment: "staging",
    level: "TRACE",
    durationSeconds: 90,
    service: null,
    conditions,
    except: ["app.db.pool"],
    reason: "",
    logger: "app.db",
  };
  const [address] = (await fromOldTab([input, "$undefined"])).headers.get("x-action-redirect")!.split(";");
  const { text } = await callRoute(server.url + address, "GET", admin);
  expect(text).toMatch(/Only if account.key .*acme.*, leaving alone app.db.pool/);
  expect(text).toMatch(/selected="">TRACE<.*selected="">90 seconds</);
  expect(await boosts()).toEqual([]);
});

test("a release from a tab of 0.1.0, which looks like a kill, is not shown as a success", async () => {
  await server.api.post("feature-flags/risky/actions/kill?environment=production");
  const release = await fromOldTab([{ id: "risky", environment: "production" }, { comment: "" }]);
  const [address] = release.headers.get("x-action-redirect")!.split(";");
  const { text } = await callRoute(server.url + address, "GET", admin);
  expect(text).toMatch(/role="alert".*your press changed nothing/s);
});

test("any other write from a tab of 0.1.0 is told to reload", async () => {
  const toggle = await fromOldTab([{ id: "risky", environment: "staging", enabled: true }, "$undefined"]);
  expect(toggle.headers.get("x-action-redirect")).toBeNull();
  expect(await toggle.text()).toMatch(/^0:\{"a":\{"ok":false.*reload the page/);
});
