// Every way into the server, found in the features' manifests and in what Next has built.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ACTIONS as SERVED_ACTIONS } from "@/app/_features";
import { FEATURES } from "@/lib/features";
import { ROUTES, UPGRADES } from "../support/api-surface";
import { PACKAGE_ROOT } from "../support/data-directory";
import { nextManifest } from "./send";

/** `/(dashboard)/flags/[key]/page` is `/flags/[key]`. */
const pathOf = (entry: string) => entry.replace(/\/\(\w+\)|\/(page|route)$/g, "") || "/";

function handlersIn(entry: string): string[] {
  const source = readFileSync(join(PACKAGE_ROOT, `app${entry}.ts`), "utf8");
  const methods = [...source.matchAll(/(?:function|const|as) (GET|POST|PUT|PATCH|DELETE)\b/g)];
  if (methods.length === 0) throw new Error(`Found no method in app${entry}.ts.`);
  return methods.map(([, method]) => `${method} ${pathOf(entry)}`);
}

const entries = Object.keys(nextManifest("app-paths")).filter(
  (entry) => !/^\/(_not-found|_global-error|icon\.svg)\//.test(entry),
);

export const API = [
  ...ROUTES.map(({ method, path }) => `${method} ${path}`),
  ...UPGRADES.map(({ path }) => `WEBSOCKET ${path}`),
];
const handlers = entries.filter((entry) => entry.endsWith("/route")).flatMap(handlersIn);
export const FORMS = handlers.filter((name) => name.includes("/api/dashboard/forms/"));
export const HANDLERS = handlers.filter((name) => !FORMS.includes(name));
export const PAGES = entries.filter((entry) => entry.endsWith("/page")).map(pathOf);
export const QUERIES = FEATURES.flatMap(({ queries = {} }) => Object.keys(queries));
export const ACTIONS = Object.keys(SERVED_ACTIONS);
