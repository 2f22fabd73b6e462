import { defineService } from "@/lib/kernel/runtime/runtime";
import type { Route } from "../router/route";
import { openApiDocument, type ApiSurface } from "./document";

/** Takes the surface lazily, since this route is part of it. */
export function openApiRoute(surface: () => ApiSurface): Route {
  const serialised = defineService("openapi", ({ settings }) =>
    Buffer.from(JSON.stringify(openApiDocument(surface(), settings.url))),
  );
  return {
    method: "GET",
    path: "/api/v1/openapi.json",
    summary: "This API, as an OpenAPI 3.1 document.",
    public: true,
    cors: true,
    handle: ({ runtime }) => ({
      status: 200,
      headers: { "content-type": "application/json" },
      body: serialised(runtime),
    }),
  };
}
