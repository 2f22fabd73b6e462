import { expect, test } from "vitest";
import type { Instance } from "./instance";
import { KnownInstances } from "./known-instances";

const instance = (environment: string, instanceId: string) =>
  ({ environment, instanceId, connection: "stream", seenAt: new Date() }) as Instance;

test("a full environment forgets the instance that it heard from longest ago, and no other environment's", () => {
  const knownInstances = new KnownInstances(2);
  knownInstances.put(instance("staging", "s"));
  for (const id of ["a", "b", "a", "c"]) knownInstances.put(instance("production", id));
  const idsIn = (environment: string) =>
    knownInstances.running(environment, new Date(0)).map((one) => one.instanceId);
  expect(idsIn("production")).toEqual(["a", "c"]);
  expect(idsIn("staging")).toEqual(["s"]);
});
