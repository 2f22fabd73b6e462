import { expect, onTestFinished } from "vitest";
import WebSocket from "ws";
import { apiClient } from "@/test/support/api-client";

interface Options {
  url: string;
  sdkKey: string;
  service: string;
  /** An older client does not know `loggers_changed`, and reads everything at each event that it does know. */
  older?: boolean;
}

/**
 * A service with a client of smplkit's protocol. It reports its loggers once, sets only those that are shown as
 * managed, never restores a level, and reads nothing by itself when it reconnects.
 */
export async function startStandIn({ url, sdkKey, service, older }: Options, code: Record<string, string>) {
  const api = apiClient(url, sdkKey);
  /** The level set on each logger, or null for one that takes its parent's. */
  const own = new Map<string, string | null>(Object.entries(code));
  const shown = { loggers: new Map<string, any>(), log_groups: new Map<string, any>() };
  let socket: WebSocket;
  let work: Promise<unknown> = Promise.resolve();

  const keyOf = (name: string) => name.toLowerCase().replace(/[:/]/g, ".");
  const parentOf = (name: string) => (name.includes(".") ? name.slice(0, name.lastIndexOf(".")) : null);
  const setOn = (item: any) => item?.environments.production?.level ?? item?.level;
  const ofGroup = (key?: string): string | undefined =>
    key ? (setOn(shown.log_groups.get(key)) ?? ofGroup(shown.log_groups.get(key)?.parent_id)) : undefined;
  const resolve = (key: string | null): string =>
    key === null
      ? "INFO"
      : (setOn(shown.loggers.get(key)) ?? ofGroup(shown.loggers.get(key)?.group) ?? resolve(parentOf(key)));
  const levelOf = (name: string | null): string =>
    name === null ? "INFO" : (own.get(name) ?? levelOf(parentOf(name)));

  function apply() {
    for (const name of own.keys())
      if (shown.loggers.get(keyOf(name))?.managed) own.set(name, resolve(keyOf(name)));
  }

  async function readAll() {
    for (const path of ["loggers", "log_groups"] as const) {
      shown[path] = new Map(
        (await api.get(path)).body.data.map(({ id, attributes }: any) => [id, attributes]),
      );
    }
  }

  async function handle({ event, id }: { event: string; id: string }) {
    const [, kind, what] = /^(logger|group)_(changed|deleted)$/.exec(event) ?? [];
    const path = kind === "logger" ? "loggers" : "log_groups";
    if (older ? kind : event === "loggers_changed") await readAll();
    else if (what === "deleted") shown[path].delete(id);
    else if (what === "changed") {
      const { data } = (await api.get(`${path}/${encodeURIComponent(id)}`)).body;
      if (data) shown[path].set(id, data.attributes);
    }
    apply();
  }

  const report = (names: string[]) =>
    api.post("loggers/bulk", {
      loggers: names.map((id) => ({ id, level: own.get(id), resolved_level: levelOf(id), service })),
    });

  async function connect() {
    let connected = false;
    socket = new WebSocket(`${url.replace("http", "ws")}/api/ws/v1/events?api_key=${sdkKey}`);
    socket.on("message", (data) => {
      const message = String(data) === "ping" ? {} : JSON.parse(String(data));
      connected ||= message.type === "connected";
      if (message.event) work = work.then(() => handle(message));
    });
    await expect.poll(() => connected).toBe(true);
  }

  async function disconnect() {
    socket.removeAllListeners("message").terminate();
    await work;
  }

  await report([...own.keys()]);
  await readAll();
  apply();
  await connect();
  onTestFinished(disconnect);
  return {
    connect,
    disconnect,
    levels: () => [...own.keys()].map(levelOf),
    async addLogger(name: string) {
      own.set(name, null);
      await report([name]);
    },
  };
}
