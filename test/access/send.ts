// Calls each type of entry point as its real client does.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { WebSocket } from "ws";
import { STATUS_OF } from "@/lib/base/errors";
import { PACKAGE_ROOT } from "../support/data-directory";

export type Headers = Record<string, string>;

export interface Answer {
  status: number;
  text: string;
  location?: string | null;
}

export const nextManifest = (name: string) =>
  JSON.parse(readFileSync(join(PACKAGE_ROOT, `.next/server/${name}-manifest.json`), "utf8"));

/** Every export of every "use server" file. */
export const actionIds = Object.entries<any>(nextManifest("server-reference").node).map(
  ([id, { exportedName }]) => ({ id, name: exportedName as string }),
);

export async function callRoute(
  url: string,
  method: string,
  headers: Headers,
  body?: unknown,
): Promise<Answer> {
  const response = await fetch(url, {
    method,
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify(body),
    redirect: "manual",
  });
  const endless = response.headers.get("content-type")?.startsWith("text/event-stream");
  const text = endless ? await firstChunk(response) : await response.text();
  return { status: response.status, text, location: response.headers.get("location") };
}

async function firstChunk({ body }: Response): Promise<string> {
  for await (const chunk of body!) return Buffer.from(chunk).toString();
  throw new Error("The stream ended before it sent anything.");
}

/** An open socket counts once the server has spoken on it. */
export function callSocket(url: string, headers: Headers): Promise<Answer> {
  const socket = new WebSocket(url, { headers });
  return new Promise<Answer>((resolve, reject) => {
    socket.on("message", (message) => resolve({ status: 101, text: String(message) })).on("error", reject);
    socket.on("close", () => reject(new Error("The socket closed before it sent anything.")));
    socket.on("unexpected-response", (_, { statusCode }) => resolve({ status: statusCode!, text: "" }));
  }).finally(() => socket.terminate());
}

/** Next answers 200 whatever an action returns, so a failure is given the status of its code. */
export async function callAction(
  url: string,
  name: string,
  headers: Headers,
  input: unknown,
): Promise<Answer> {
  const { id } = actionIds.find((action) => action.name === name)!;
  // Every page of the dashboard serves every action, and Next runs one without rendering the page.
  const response = await fetch(`${url}/account`, {
    method: "POST",
    headers: { "next-action": id, origin: url, ...headers },
    body: JSON.stringify([input]),
  });
  const text = await response.text();
  if (/^\w+:\{"ok":true/m.test(text)) return { status: response.status, text };
  const code = /"failure":\{"code":"(\w+)"/.exec(text)?.[1];
  if (!code) throw new Error(`${name} gave no result: ${response.status} ${text.slice(0, 500)}`);
  return { status: STATUS_OF[code], text };
}
