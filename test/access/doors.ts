import { readFileSync } from "node:fs";
import { join } from "node:path";
import { WebSocket } from "ws";
import { FEATURES } from "@/lib/features";
import { STATUS_OF } from "@/lib/base/errors";
import { ROUTES, UPGRADES } from "../support/api-surface";
import { PACKAGE_ROOT } from "../support/data-directory";

type Headers = Record<string, string>;

/** One way into the server. `knock` asks with input that changes nothing, and gives the status of the answer. */
export interface Door {
  name: string;
  knock(url: string, headers: Headers): Promise<number>;
}

const NO_SUCH_ID = "00000000-0000-4000-8000-000000000000";
/** An API key reads a snapshot only if it says which. */
const IN_PRODUCTION = "?environment=production";

const read = (path: string) => readFileSync(join(PACKAGE_ROOT, path), "utf8");
/** What Next has built is what it serves, wherever the source stands. */
const manifest = (name: string) => JSON.parse(read(`.next/server/${name}-manifest.json`));

async function statusOf(method: string, url: string, headers: Headers) {
  const body = method === "GET" ? undefined : "null";
  const response = await fetch(url, { method, headers, body, redirect: "manual" });
  await response.body?.cancel();
  return response.status;
}

export function apiDoors(): Door[] {
  const routes = ROUTES.map<Door>(({ method, path }) => ({
    name: `${method} ${path}`,
    knock: (url, headers) =>
      statusOf(method, url + path.replace(/:\w+/g, NO_SUCH_ID) + IN_PRODUCTION, {
        "content-type": "application/json",
        ...headers,
      }),
  }));
  const sockets = UPGRADES.map<Door>(({ path }) => ({
    name: `WEBSOCKET ${path}`,
    async knock(url, headers) {
      const socket = new WebSocket(url + path + IN_PRODUCTION, { headers });
      return new Promise<number>((resolve, reject) => {
        socket.on("open", () => resolve(101)).on("error", reject);
        socket.on("unexpected-response", (_, response) => resolve(response.statusCode!));
      }).finally(() => socket.terminate());
    },
  }));
  return [...routes, ...sockets];
}

/** `/(dashboard)/flags/[key]/page` is `/flags/[key]`. */
const pathOf = (entry: string) => entry.replace(/\/\(\w+\)|\/(page|route)$/g, "") || "/";
const filled = (path: string) => path.replace("[...nextauth]", "session").replace(/\[\w+\]/g, NO_SUCH_ID);

function handlerDoors(entry: string): Door[] {
  const methods = read(`app${entry}.ts`).matchAll(/(?:function|const|as) (GET|POST|PUT|PATCH|DELETE)\b/g);
  const path = pathOf(entry);
  const doors = [...methods].map<Door>(([, method]) => ({
    name: `${method} ${path}`,
    knock: (url, headers) => statusOf(method, url + filled(path), headers),
  }));
  if (doors.length === 0) throw new Error(`Found no method in app${entry}.ts.`);
  return doors;
}

function pageDoor(entry: string): Door {
  const path = pathOf(entry);
  return {
    name: `PAGE ${path}`,
    async knock(url, headers) {
      const response = await fetch(url + filled(path), { headers, redirect: "manual" });
      await response.arrayBuffer();
      return response.headers.get("location")?.startsWith("/sign-in") ? 401 : response.status;
    },
  };
}

export function nextDoors(): Door[] {
  return Object.keys(manifest("app-paths"))
    .filter((entry) => !/^\/(_not-found|_global-error|icon\.svg)\//.test(entry))
    .flatMap((entry) => (entry.endsWith("/page") ? pageDoor(entry) : handlerDoors(entry)));
}

export function queryDoors(): Door[] {
  const names = FEATURES.flatMap(({ queries = {} }) => Object.keys(queries));
  return names.map((name) => ({
    name,
    knock: (url, headers) => statusOf("POST", `${url}/api/dashboard/queries/${name}`, headers),
  }));
}

/** Valid for an action that takes a link, and so gets as far as the token. */
const WITH_GUESSED_LINK = {
  token: "guessed",
  email: "guess@example.com",
  name: "",
  password: "a long password",
};

/** Every export of every "use server" file, as `FOLDER.EXPORT`, called as a browser calls it. */
export function actionDoors(): (Door & {
  call(url: string, headers: Headers, input: unknown): Promise<number>;
})[] {
  return Object.entries<any>(manifest("server-reference").node).map(
    ([id, { filename, exportedName, workers }]) => {
      const page = filled(pathOf(Object.keys(workers)[0].replace(/^app/, "")));
      const name = `${filename.replace(/^app\/(\(dashboard\)\/)?|\/actions\.ts$/g, "")}.${exportedName}`;
      async function call(url: string, headers: Headers, input: unknown) {
        const body = JSON.stringify([input]);
        const response = await fetch(url + page, {
          method: "POST",
          headers: { "next-action": id, origin: url, ...headers },
          body,
        });
        const code = /"failure":\{"code":"(\w+)"/.exec(await response.text())?.[1];
        // A 404 is Next not finding the action, and must not pass for the action not finding something.
        if (response.status === 404) throw new Error(`Next does not serve ${name} at ${page}.`);
        return code ? STATUS_OF[code] : response.status;
      }
      return {
        name,
        call,
        knock: (url, headers) => call(url, headers, name.startsWith("(auth)") ? WITH_GUESSED_LINK : null),
      };
    },
  );
}
