import addFormats from "ajv-formats";
import Ajv from "ajv/dist/2020";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { RESOURCES, ROUTES } from "../support/api-surface";
import { apiClient } from "../support/api-client";
import { ALLOW_LOOPBACK } from "../support/receiver";
import { readSpecification } from "../support/requirements";
import { startTestServer, type TestServer } from "../support/server";
import { ARGUMENTS, ATTRIBUTES, fillInstallation } from "./samples";

const SPEC = readSpecification("jsonapi.schema.json");
const ajv = addFormats(new Ajv({ strict: false }));

let server: TestServer;
let ids: Record<string, string>;
let openApi;
/** Every answer in this file, for the last two tests. */
const answers: { method: string; route: string; status: number; contentType: string | null; body: any }[] =
  [];

async function call(
  method: string,
  route: string,
  { id = "", query = "", body = undefined as unknown, api = server.api } = {},
) {
  const response = await api.request(method, route.replace("{id}", encodeURIComponent(id)) + query, body);
  answers.push({ method, route, ...response, contentType: response.headers.get("content-type") });
  return response;
}

beforeAll(async () => {
  server = await startTestServer(ALLOW_LOOPBACK);
  ids = await fillInstallation(server, RESOURCES);
  openApi = (await apiClient(server.url).get("openapi.json")).body;
});
afterAll(() => server.close());

describe.for(RESOURCES.map((resource) => [resource.path, resource] as const))("%s", ([path, resource]) => {
  const [collection, member] = [`/api/v1/${path}`, `/api/v1/${path}/{id}`];

  test("lists in pages, in every order", async () => {
    const { body } = await call("GET", collection, { query: "?page[size]=1" });
    expect(body.data).toMatchObject([{ type: resource.type }]);
    const { total } = body.meta.pagination;
    expect(body.meta.pagination).toEqual({ page: 1, size: 1, total, total_pages: total });
    expect(
      (await call("GET", collection, { query: `?page[size]=1&page[number]=${total + 1}` })).body.data,
    ).toEqual([]);
    for (const sort of resource.list.sorts)
      expect((await call("GET", collection, { query: `?sort=-${sort}` })).body.data).toHaveLength(total);
  });

  test("links its pages, so that following them gives every member once", async () => {
    const all = (await call("GET", collection)).body.data.map(({ id }) => id);
    const { links } = (await call("GET", collection, { query: "?page[size]=2" })).body;
    expect(links).toMatchObject({ self: links.first, prev: null });
    const followed = [];
    for (let next = links.self, page; next; next = page.links.next) {
      page = (await server.api.get(next)).body;
      followed.push(...page.data.map(({ id }) => id));
      expect(page.links.self === links.last).toBe(page.links.next === null);
    }
    expect(followed).toEqual(all);
  });

  test("refuses with the place of the mistake", async () => {
    const repeated = resource.list.filters.map((name) => `filter[${name}]=a&filter[${name}]=b`);
    const foreign = ["page[offset]=1", "page[cursor]=x", "page=2", "limit=5", "filter=x", "sort[key]=asc"];
    const wrong = ["page[size]=1001", "page[number]=0", "sort=nothing", "filter[nothing]=1"];
    for (const parameter of [...wrong, ...foreign, ...repeated, "page[size]=1&page[size]=2"]) {
      const { body } = await call("GET", collection, { query: `?${parameter}` });
      expect(body.errors).toMatchObject([{ status: "400", source: { parameter: parameter.split("=")[0] } }]);
    }
    expect((await call("GET", member, { id: "nothing" })).status).toBe(404);
    expect((await call("GET", collection, { api: apiClient(server.url) })).status).toBe(401);
    if (!resource.create) return;
    const { body } = await call("POST", collection, {
      body: { data: { type: resource.type, attributes: {} } },
    });
    expect(body.errors[0]).toMatchObject({
      status: "400",
      source: { pointer: expect.stringMatching(/^\/data\/attributes/) },
    });
  });

  if (resource.replace)
    test("takes back what it gave, unknown fields and all, as no change; a stale version conflicts", async () => {
      const id = ids[path];
      const { data } = (await call("GET", member, { id })).body;
      const put = (more: object) =>
        call("PUT", member, { id, body: { data: { ...data, attributes: { ...data.attributes, ...more } } } });
      expect((await put({ unheard_of: 1, created_at: "never" })).body.data).toEqual(data);
      expect((await put({ version: data.attributes.version + 1 })).status).toBe(409);
    });

  if (resource.create)
    test("is created, acted on and deleted", async () => {
      const created = await call("POST", collection, {
        body: { data: { type: resource.type, attributes: ATTRIBUTES[path](1) } },
      });
      expect(created.status).toBe(201);
      const { id } = created.body.data;
      expect((await server.api.get(created.headers.get("location")!)).body.data.id).toBe(id);
      const stale = "version" in resource.fields.shape ? { version: 999 } : undefined;
      if (stale) expect((await call("DELETE", member, { id, body: { meta: stale } })).status).toBe(409);
      for (const name of Object.keys(resource.actions ?? {})) {
        // A kill lands whatever has changed, and a preview writes nothing.
        if (stale && name !== "kill" && name !== "preview") {
          const body = { meta: { ...ARGUMENTS[name], ...stale } };
          expect((await call("POST", `${member}/actions/${name}`, { id, body })).status, name).toBe(409);
        }
        const { status, body } = await call("POST", `${member}/actions/${name}`, {
          id,
          body: { meta: ARGUMENTS[name] },
        });
        expect(status, `${name}: ${JSON.stringify(body)}`).toBe(200);
      }
      if (resource.replace) {
        const other = (await call("GET", member, { id: ids[path] })).body.data;
        const { data } = (await call("GET", member, { id })).body;
        const body = { data: { ...data, attributes: { ...data.attributes, version: undefined } } };
        expect((await call("PUT", member, { id: ids[path], body })).status).toBe(409);
        expect((await call("GET", member, { id: ids[path] })).body.data).toEqual(other);
      }
      expect(await call("DELETE", member, { id })).toMatchObject({ status: 204, body: "" });
      expect((await call("GET", member, { id })).status).toBe(404);
    });
});

describe("every answer above", () => {
  const withBodies = () => answers.filter(({ status }) => status !== 204);

  test.runIf(SPEC)("is a JSON:API document", () => {
    const validate = ajv.compile(JSON.parse(SPEC));
    expect(withBodies().length).toBeGreaterThan(100);
    for (const { method, route, contentType, body } of withBodies()) {
      validate(body);
      expect([contentType, validate.errors], `${method} ${route}`).toEqual([
        "application/vnd.api+json",
        null,
      ]);
    }
  });

  test("is what the OpenAPI document says", () => {
    ajv.addSchema(openApi, "api");
    expect(withBodies().length).toBeGreaterThan(100);
    for (const { method, route, status, body } of withBodies()) {
      const path = [
        "paths",
        route,
        method.toLowerCase(),
        "responses",
        status < 400 ? status : "default",
        "content",
        "application/vnd.api+json",
        "schema",
      ];
      const validate = ajv.getSchema(
        `api#/${path.map((step) => encodeURIComponent(String(step).replaceAll("/", "~1"))).join("/")}`,
      )!;
      validate(body);
      expect(validate.errors, `${method} ${route} ${status}`).toBeNull();
    }
  });
});

test("the OpenAPI document has every route, each under an id of its own, with the schemas' names and limits", () => {
  const operations = Object.entries<any>(openApi.paths).flatMap(([path, methods]) =>
    Object.entries<any>(methods).map(([method, { operationId }]) => ({
      name: `${method.toUpperCase()} ${path}`,
      operationId,
    })),
  );
  expect(operations.map(({ name }) => name)).toEqual(
    expect.arrayContaining(ROUTES.map(({ method, path }) => `${method} ${path.replace(/:(\w+)/g, "{$1}")}`)),
  );
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  const { schema } =
    openApi.paths["/api/v1/feature-flags"].post.requestBody.content["application/vnd.api+json"];
  expect(schema.properties.data.properties.attributes).toMatchObject({
    required: ["key", "flag_type"],
    properties: { key: { maxLength: 128 } },
  });
});
