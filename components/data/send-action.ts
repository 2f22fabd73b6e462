import type { Failure } from "@/lib/base/errors";
import type { WriteOptions } from "@/lib/kernel/write/write";
import type { Actions } from "./action";
import { UNREACHABLE } from "./failure";
import { noteAnswer, withReloadAdvice } from "./outdated";

/** These never wait for an earlier write, which may be a long import or may hang. */
const URGENT = new Set(["killFlagAction", "startBoostAction"]);

const NO_ANSWER: Failure = { code: "unavailable", message: UNREACHABLE, issues: [] };

let lastWrite: Promise<unknown> = Promise.resolve();

async function post(name: string, body: string): Promise<unknown> {
  const request = { method: "POST", headers: { "content-type": "application/json" }, body };
  const response = await fetch(`/api/dashboard/actions/${name}`, request).catch(() => null);
  const answer = (await response?.json().catch(() => null)) as { ok?: boolean; failure?: Failure } | null;
  if (response) noteAnswer(response, answer?.failure);
  return answer?.ok === true
    ? answer
    : { ok: false, failure: withReloadAdvice(answer?.failure ?? NO_ANSWER) };
}

/** Writes go one at a time, so that a switch pressed twice ends as it was pressed last. */
function send(name: string, input: unknown, options?: WriteOptions): Promise<unknown> {
  const body = JSON.stringify({ input, options });
  if (URGENT.has(name)) return post(name, body);
  return (lastWrite = lastWrite.then(() => post(name, body)));
}

const made = new Map<string, unknown>();

/** Every action of app/_features, as a function that posts to its name. A name always gives the same function. */
export const actions = new Proxy(
  {},
  {
    get(_target, name) {
      if (typeof name !== "string" || !name.endsWith("Action")) return undefined;
      if (!made.has(name))
        made.set(name, (input: unknown, options?: WriteOptions) => send(name, input, options));
      return made.get(name);
    },
  },
) as Actions;
