import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { ApiClient } from "../support/api-client";

export const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));

const KEPT_FOR_GOOD = [
  "environments",
  "feature-flags",
  "segments",
  "holdouts",
  "log_groups",
  "users",
  "webhooks",
  "schedules",
  "change-requests",
  "signing-secrets",
  "api-keys",
];
/** These move with the clock, or with the test's own requests. */
const PASSING = ["last_used_at", "invitation_expires_at"];

export const readFixture = async (release: string, name: string) =>
  JSON.parse(await readFile(join(FIXTURES, release, name), "utf8"));

const digest = (value: unknown) =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);

/** Makes a release's sample installation on a new server. */
export async function runSteps(api: ApiClient, release: string) {
  for (const { method, path, body } of await readFixture(release, "steps.json")) {
    const response = await api.request(method, path, body);
    if (response.status >= 300) throw new Error(`${method} ${path}: ${JSON.stringify(response.body)}`);
  }
}

/** What production's services get for a range of users. */
export async function servedVariants(api: ApiClient) {
  const served: string[] = [];
  for (let i = 0; i < 40; i++) {
    const user = {
      key: `u${i}`,
      plan: i % 2 ? "PRO" : "free",
      email: i % 5 ? "a@example.org" : "a@example.com",
    };
    const { results } = (
      await api.post("feature-flags/evaluate?environment=production", { context: { user } })
    ).body;
    served.push(
      Object.keys(results)
        .sort()
        .map((key) => results[key].variant_key)
        .join(" "),
    );
  }
  return served;
}

/** What people can read of an installation. A later release may add to it. */
export async function readInstallation(api: ApiClient) {
  const resources = {};
  for (const path of KEPT_FOR_GOOD) {
    resources[path] = (await api.get(path)).body.data.map(({ id, attributes }) => {
      const passing = path === "users" ? [...PASSING, "status"] : PASSING;
      return {
        id,
        ...Object.fromEntries(Object.entries(attributes).filter(([name]) => !passing.includes(name))),
      };
    });
  }
  const events = (await api.get("audit-events?sort=created_at&page[size]=1000")).body.data.filter(
    ({ attributes }) => attributes.action !== "backup.restored",
  );
  const requests = await Promise.all(
    resources["change-requests"].map(({ id }) => api.get(`change-requests/${id}`)),
  );
  return {
    resources,
    history: events.map(({ id, attributes: { action, resource, comment } }) => [
      id,
      action,
      resource,
      comment,
    ]),
    versions: events.map(({ attributes: { before, after } }) => digest([before, after])),
    requested: requests.map(({ body }) => digest(body.data.attributes.edits)),
    exported: (await api.get("export")).body,
    served: await servedVariants(api),
  };
}
