import { describe, expect, test } from "vitest";
import { getSample } from "../contexts/sample";
import { listInstances } from "../instances/list";
import { getUsageChart } from "../usage/chart";
import { contextsSuite } from "./contexts.suite";
import { propagationSuite } from "./propagation.suite";
import { createFlag, newEnvironment, onBothEngines, positionOf, sendReport } from "./support";
import { usageSuite } from "./usage.suite";

onBothEngines((server) => {
  describe("contexts", () => contextsSuite(server));
  describe("propagation", () => propagationSuite(server));
  describe("usage", () => usageSuite(server));

  test("what waits is written on shutdown", async () => {
    const { environment, sdk } = await newEnvironment(server());
    await createFlag(server(), "last-words");
    const counts = [{ flag: "last-words", variant: "on", count: 4 }];
    await sendReport(sdk, { counts, applied: positionOf(server(), environment) });
    await sdk.post("contexts/bulk", { contexts: [{ distinctId: "u1" }] });
    await server().stop();
    await server().start();

    const viewer = server().as("viewer");
    expect((await listInstances(viewer, { environment })).items).toMatchObject([{ state: "current" }]);
    expect((await getSample(viewer, { environment })).contexts).toEqual([{ distinctId: "u1" }]);
    expect((await getUsageChart(viewer, { flag: "last-words", environment })).series).toMatchObject([
      { total: 4 },
    ]);
  });
});
