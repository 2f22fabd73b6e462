import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CALLERS, LINK_HOLDER, type Audience, type CallerName } from "./audiences";
import * as found from "./entry-points";
import { headersOf, revisionOf, server, startInstallation } from "./installation";
import { ACTIONS } from "./requests/actions";
import { API } from "./requests/api";
import { FORMS, HANDLERS, PAGES } from "./requests/pages";
import { QUERIES } from "./requests/queries";
import type { Request, Requests } from "./requests/request";
import { callAction, callForm, callRoute, callSocket, type Answer, type Headers } from "./send";
import * as table from "./table";

beforeAll(startInstallation);
afterAll(() => server?.close());

/** One type of entry point. */
interface Surface {
  title: string;
  names: string[];
  rows: Record<string, Audience>;
  requests: Requests;
  send(url: string, name: string, headers: Headers, request: Request): Promise<Answer>;
  /** The answer for a caller outside the audience. */
  refusal(headers: Headers, request: Request): Partial<Answer>;
}

const sendToRoute: Surface["send"] = (url, name, headers, { path, body }) => {
  const [method] = name.split(" ");
  return method === "WEBSOCKET"
    ? callSocket(url + path, headers)
    : callRoute(url + path, method, headers, body);
};

/** The API knows only keys, and the dashboard only sessions. Whom it does not know gets 401, and the others 403. */
const keyRefusal: Surface["refusal"] = ({ authorization }, { token }) => ({
  status: authorization && !token ? 403 : 401,
});
const sessionRefusal: Surface["refusal"] = ({ cookie }, { token }) => ({
  status: cookie || token ? 403 : 401,
});

const pageRefusal: Surface["refusal"] = ({ cookie }, { path, token }) => {
  if (token) return { status: 200, text: expect.stringContaining("This link does not work") };
  if (cookie)
    return { status: 200, text: expect.stringMatching(/Only an admin manages|needs the editor role/) };
  const location = path === "/" ? "/sign-in" : `/sign-in?callbackUrl=${encodeURIComponent(path!)}`;
  return { status: 307, location };
};

const SURFACES: Surface[] = [
  {
    title: "pages",
    names: found.PAGES,
    rows: table.PAGES,
    requests: PAGES,
    send: (url, _, headers, { path }) => callRoute(url + path, "GET", headers),
    refusal: pageRefusal,
  },
  {
    title: "handlers",
    names: found.HANDLERS,
    rows: table.HANDLERS,
    requests: HANDLERS,
    send: sendToRoute,
    refusal: sessionRefusal,
  },
  {
    title: "plain forms",
    names: found.FORMS,
    rows: table.FORMS,
    requests: FORMS,
    // A form always answers with a redirect, so what it shows is where it leads.
    send: (url, name, headers, { body }) =>
      callForm(url + name.split(" ")[1], headers, body).then((answer) => ({
        ...answer,
        text: String(answer.location),
      })),
    refusal: ({ cookie }) => ({
      status: 303,
      text: expect.stringContaining(cookie ? "notice=refused" : "notice=signed-out"),
    }),
  },
  {
    title: "queries",
    names: found.QUERIES,
    rows: table.QUERIES,
    requests: QUERIES,
    send: (url, name, headers, { body }) =>
      callRoute(`${url}/api/dashboard/queries/${name}`, "POST", headers, body),
    refusal: sessionRefusal,
  },
  {
    title: "API routes",
    names: found.API,
    rows: table.API,
    requests: API,
    send: sendToRoute,
    refusal: keyRefusal,
  },
  {
    title: "actions",
    names: found.ACTIONS,
    rows: table.ACTIONS,
    requests: ACTIONS,
    send: (url, name, headers, { body }) => callAction(url, name, headers, body),
    refusal: sessionRefusal,
  },
];

/** The same request, with a token of the right shape that differs in its first character. */
function withWrongToken({ on, ...request }: Request): Request {
  const { token } = request;
  const wrong = (token!.startsWith("a") ? "b" : "a") + token!.slice(1);
  return { on, ...JSON.parse(JSON.stringify(request).replaceAll(token!, wrong)) };
}

describe.each(SURFACES)("$title", ({ names, rows, requests, send, refusal }) => {
  const sendAs = (caller: CallerName, name: string, request: Request) =>
    send((request.on ?? server).url, name, { ...headersOf[caller], ...request.headers }, request);

  async function expectRefusal(caller: CallerName, name: string, request: Request) {
    const answer = await sendAs(caller, name, request);
    expect.soft(answer, `${caller} is refused`).toMatchObject(refusal(headersOf[caller], request));
    if (request.shows) expect.soft(answer.text, `${caller} sees nothing`).not.toContain(request.shows);
  }

  async function expectSuccess(caller: CallerName, name: string, request: Request) {
    const { status = 200, shows = "", leadsTo, writes, on = server } = request;
    const before = writes && (await revisionOf(on));
    const answer = await sendAs(caller, name, request);
    expect(answer.status, `${caller} succeeds: ${answer.text.slice(0, 500)}`).toBe(status);
    expect(answer.text.includes(shows), `${caller} sees ${shows}`).toBe(true);
    if (leadsTo) expect(answer.location).toBe(leadsTo);
    if (writes) expect(await revisionOf(on), `${caller} changes something`).toBeGreaterThan(before as number);
  }

  test("each have a line in table.ts, which has no others", () => {
    expect(Object.keys(rows).sort()).toEqual(names.toSorted());
  });

  test.each(names)("%s", async (name) => {
    expect(rows[name], "a line in table.ts").toBeDefined();
    expect(requests[name], "a request in requests/").toBeDefined();
    const allowed = rows[name];
    const refused = CALLERS.filter((caller) => !allowed.includes(caller));

    // The refused go first, with the very request that then succeeds.
    const first = await requests[name](allowed[0] ?? "admin key");
    const denied = allowed === LINK_HOLDER ? withWrongToken(first) : first;
    const revision = await revisionOf(first.on ?? server);
    await Promise.all(refused.map((caller) => expectRefusal(caller, name, denied)));
    expect(await revisionOf(first.on ?? server), "a refusal changes nothing").toBe(revision);

    for (const caller of allowed)
      await expectSuccess(caller, name, caller === allowed[0] ? first : await requests[name](caller));
  });
});
