import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createClient, signContext } from "@dimmer/sdk";
import { renderToStaticMarkup, renderToString } from "react-dom/server";
import { App } from "./app.jsx";

const { DIMMER_URL, DIMMER_CLIENT_KEY, PORT = "4000", SIGNATURE_SECONDS = "3600" } = process.env;
const REQUIRED = ["DIMMER_URL", "DIMMER_SDK_KEY", "DIMMER_CLIENT_KEY", "DIMMER_SIGNING_SECRET"];
const unset = REQUIRED.filter((name) => !process.env[name]);
if (unset.length > 0) {
  console.error(`Set ${unset.join(", ")}: see README.md.`);
  process.exit(1);
}

// A real backend takes the user from its session. It never signs what a request claims.
const CONTEXTS = new Map([
  ["free", { user: { key: "u2", plan: "free" } }],
  ["pro", { user: { key: "u1", plan: "pro" } }],
]);
const sign = (context) => signContext(context, { expiresInSeconds: Number(SIGNATURE_SECONDS) });

const dimmer = createClient({ service: "shop" });
await dimmer.initialize();

function page(who, distinctId) {
  const context = CONTEXTS.get(who);
  const props = {
    who: context ? who : "guest",
    dimmer: {
      url: DIMMER_URL,
      clientKey: DIMMER_CLIENT_KEY,
      distinctId,
      signedContext: context && sign(context),
      initialFlags: dimmer.browserFlags({ context, distinctId }),
    },
  };
  const app = { __html: renderToString(<App {...props} />) };
  return `<!doctype html>${renderToStaticMarkup(
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Example shop</title>
        <link rel="stylesheet" href="/style.css" />
        <script type="module" src="/client.js" />
      </head>
      <body>
        <div id="root" data-props={JSON.stringify(props)} dangerouslySetInnerHTML={app} />
      </body>
    </html>,
  )}`;
}

const asset = (name) => readFileSync(new URL(name, import.meta.url));

const server = createServer((request, response) => {
  const [path, query] = request.url.split("?");
  const who = new URLSearchParams(query).get("as");
  const send = (type, body, headers) =>
    response
      .writeHead(200, { "content-type": `${type}; charset=utf-8`, "cache-control": "no-store", ...headers })
      .end(body);

  if (path === "/client.js") return send("text/javascript", asset("client.js"));
  if (path === "/style.css") return send("text/css", asset("style.css"));
  if (path === "/signed-context" && CONTEXTS.has(who)) return send("text/plain", sign(CONTEXTS.get(who)));
  if (path !== "/") return response.writeHead(404).end();
  const visitor = /\bvisitor=([\w-]+)/.exec(request.headers.cookie ?? "")?.[1] ?? randomUUID();
  return send("text/html", page(who, visitor), {
    "set-cookie": `visitor=${visitor}; HttpOnly; SameSite=Lax`,
  });
});
server.listen(Number(PORT), "127.0.0.1", () =>
  console.log(`The shop is at http://127.0.0.1:${server.address().port}`),
);
