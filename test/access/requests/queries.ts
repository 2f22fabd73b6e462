import { freshEvent, samples, server } from "../installation";
import type { Requests } from "./request";

const environment = "production";
const nothing = () => ({ body: {} });
const given = (body: object) => () => ({ body });
const sample = (path: string) => () => ({ body: { id: samples[path] } });

export const QUERIES: Requests = {
  "approvals.forecast": given({ verb: "toggleFlag", input: { id: "checkout0", environment } }),
  "approvals.list": nothing,
  "approvals.pending": nothing,
  "approvals.review": sample("change-requests"),
  "audit.list": nothing,
  "audit.previewUndo": async () => ({ body: { id: await freshEvent() }, shows: '"problem":null' }),
  "boosts.list": nothing,
  "boosts.reach": given({ logger: "app.db0", environment, level: "DEBUG" }),
  "boosts.targets": nothing,
  "contexts.get": sample("contexts"),
  "contexts.list": nothing,
  "contexts.sample": given({ environment }),
  "contexts.suggestions": given({ environment }),
  "environments.detail": sample("environments"),
  "environments.list": nothing,
  "evaluator.codeLevels": given({ environment }),
  "evaluator.dependencies": given({ environment, roots: [{ kind: "flag", key: "any" }] }),
  "evaluator.snapshot": given({ environment }),
  "evaluator.version": given({ environment }),
  "flags.choices": given({ kind: "segment" }),
  "flags.detail": sample("feature-flags"),
  "flags.get": sample("feature-flags"),
  "flags.labels": nothing,
  "flags.list": given({ environment }),
  "groups.get": sample("log_groups"),
  "holdouts.detail": sample("holdouts"),
  "holdouts.list": nothing,
  "home.backups": nothing,
  "home.disk": nothing,
  "home.kills": nothing,
  "home.setup": nothing,
  "insight.chart": given({ flag: "checkout0", environment }),
  "insight.missing": nothing,
  "insight.readers": given({ flag: "checkout0" }),
  "insight.stale": nothing,
  "keys.list": nothing,
  "keys.oldSecretHolders": sample("api-keys"),
  "loggers.overview": given({ environment }),
  "people.account": nothing,
  "people.heldKeys": sample("users"),
  "people.list": nothing,
  "schedules.list": nothing,
  "segments.detail": sample("segments"),
  "segments.list": nothing,
  "services.connected": nothing,
  "services.delivery": async () => {
    const { epoch, revision } = (await server.api.get("feature-flags/bootstrap?environment=production")).body;
    return { body: { epoch, revision, environments: [environment] } };
  },
  "services.instances": nothing,
  "services.lagging": nothing,
  "services.list": nothing,
  "shell.get": nothing,
  "shell.searchIndex": given({ environment }),
  "signing.list": nothing,
  "transfer.exportFile": nothing,
  "transfer.preview": given({ content: JSON.stringify({ dimmer: 1, segments: [{ key: "previewed" }] }) }),
  "webhooks.deliveries": nothing,
  "webhooks.list": nothing,
};
