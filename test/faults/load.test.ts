import { request, type IncomingMessage } from "node:http";
import { once } from "node:events";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openSdkStream } from "../support/event-stream";
import { ADMIN_KEY, startServerProcess, type ServerProcess } from "../support/process";
import { servedFlag } from "./support";

let server: ServerProcess;
let key: string;

beforeAll(async () => {
  server = await startServerProcess({}, ["--api-only"]);
  key = await server.sdkKey();
  await server.api.create("feature-flags", "feature_flag", { key: "checkout", flag_type: "boolean" });
});
afterAll(() => server.close());

test("1,000 streams that connect at once all get the snapshot, and then a change", async () => {
  const streams = await Promise.all(Array.from({ length: 1000 }, () => openSdkStream(server.url, key)));
  await server.api.act("feature-flags/checkout", "toggle", { environment: "production" });
  const served = () =>
    streams.filter((stream) => stream.named("snapshot").length === 1 && stream.named("patch").length === 1)
      .length;
  await expect.poll(served).toBe(1000);
  expect((await server.api.get("/metrics")).body).toContain(
    'dimmer_sdk_streams{environment="production"} 1000',
  );
  for (const stream of streams) stream.close();
});

test("SIGTERM ends the streams, lets a write in flight finish, and exits with 0", async () => {
  const flag = await servedFlag(server);
  const stream = await openSdkStream(server.url, key);
  const headers = { authorization: `Bearer ${ADMIN_KEY}`, expect: "100-continue" };
  const inFlight = request(`${server.url}/api/v1/segments`, { method: "POST", headers });
  await once(inFlight, "continue");

  const exited = server.stop("SIGTERM");
  await stream.ended;
  inFlight.end(JSON.stringify({ data: { type: "segment", attributes: { key: "late" } } }));
  const [response] = (await once(inFlight, "response")) as [IncomingMessage];
  expect(response.resume().statusCode).toBe(201);
  expect(await exited).toBe(0);

  await server.start();
  expect((await server.api.get("segments/late")).status).toBe(200);
  await flag.expectKillToLand();
});
