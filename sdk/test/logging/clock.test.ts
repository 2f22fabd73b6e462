import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Diagnostics } from "../../src/internal/common/diagnostics";
import { ServerClock } from "../../src/internal/store/server-clock";
import { useInstalledSdk } from "../support/installed";
import { useServer } from "../support/live";
import { startProxy } from "../support/proxy";

const MINUTE = 60_000;

describe("a service whose clock is off", () => {
  const live = useServer();
  const project = useInstalledSdk();
  const SERVICE = `
    const realNow = Date.now;
    Date.now = () => realNow() + Number(process.env.SKEW);
    const { createClient } = await import("@dimmer/sdk");
    const dimmer = createClient({ stream: process.env.STREAM === "true" });
    const log = dimmer.logging.getLogger(process.env.DIMMER_SERVICE, { write() {} });
    await dimmer.logging.start();
    console.log("skew", Math.round(dimmer.clockSkewMs / 60_000));
    setInterval(() => console.log(log.isEnabled("DEBUG"), dimmer.logging.levelFor(log.name)), 20);`;

  it.each([
    [20, "20 minutes ahead", true],
    [-20, "20 minutes behind", true],
    [600, "10 hours ahead", false],
  ])("by %i minutes applies a boost, and says that it is %s", async (minutes, words, stream) => {
    const { api, url } = live.server;
    const service = `skew${minutes}`;
    await api.create("boosts", "boost", { logger: service, environment: "production", level: "DEBUG" });
    const running = await project.start(SERVICE, {
      DIMMER_URL: url,
      DIMMER_SDK_KEY: live.sdkKey,
      DIMMER_SERVICE: service,
      SKEW: String(minutes * MINUTE),
      STREAM: String(stream),
    });
    await running.waitFor(/true DEBUG/);
    expect(running.printed.stdout).toMatch(new RegExp(`^skew ${minutes}\ntrue DEBUG`));
    expect(running.printed.stderr).toContain(`clock is ${words}`);
    const shown = async () =>
      (await api.get(`instances?filter[service]=${service}`)).body.data[0]?.attributes;
    await expect.poll(async () => Math.round((await shown())?.clock_skew_ms / MINUTE)).toBe(minutes);
  });

  it("applies a boost with the edge client too, and ends it by the server's clock", async () => {
    const { api, url } = live.server;
    await api.create("boosts", "boost", { logger: "edge", environment: "production", level: "DEBUG" });
    const script = `
      const realNow = Date.now;
      let ahead = ${20 * MINUTE};
      Date.now = () => realNow() + ahead;
      const { createClient } = await import("@dimmer/sdk/edge");
      const dimmer = createClient({ service: "edge", maxStalenessMs: ${60 * MINUTE} });
      const log = dimmer.logging.getLogger("edge", { write() {} });
      await dimmer.logging.start();
      for (const passed of [0, ${14 * MINUTE}, ${2 * MINUTE}]) {
        ahead += passed;
        await dimmer.initialize();
        console.log(log.isEnabled("DEBUG"));
      }`;
    const { stdout, stderr } = await project.run(script, { DIMMER_URL: url, DIMMER_SDK_KEY: live.sdkKey });
    expect(stdout).toBe("true\ntrue\nfalse\n");
    expect(stderr).toContain("clock is 20 minutes ahead");
  });

  it("ends a boost on time with the server out of reach, though its own clock is behind", async () => {
    const proxy = await startProxy(live.server.url);
    const running = await project.start(SERVICE, {
      DIMMER_URL: proxy.url,
      DIMMER_SDK_KEY: live.sdkKey,
      DIMMER_SERVICE: "cut-off",
      SKEW: String(-20 * MINUTE),
      STREAM: "true",
    });
    await running.waitFor(/false INFO/);
    const boost = { logger: "cut-off", environment: "production", level: "DEBUG", duration_seconds: 4 };
    await live.server.api.create("boosts", "boost", boost);
    await running.waitFor(/true DEBUG/);
    proxy.silence();
    await running.waitFor(/true DEBUG\n[^]*false INFO/);
  });
});

describe("the estimate of the server's time", () => {
  const answerAt = (time: number, age?: string) => (name: string) =>
    ({ "x-dimmer-time": String(time), age })[name];

  function setUp() {
    vi.useFakeTimers({ toFake: ["Date", "performance"] });
    onTestFinished(() => void vi.useRealTimers());
    const clock = new ServerClock(new Diagnostics({}));
    const start = Date.now();
    clock.answered(answerAt(start), performance.now());
    return { clock, start };
  }

  it("takes no slow or cached answer, and no heartbeat that waited, for a clock that is off", () => {
    const { clock, start } = setUp();
    const sentAt = performance.now();
    vi.advanceTimersByTime(30_000);
    clock.answered(answerAt(start + 10), sentAt);
    clock.heard(start + 10);
    expect(clock.skewMs).toBe(0);
    clock.answered(answerAt(Date.now()), performance.now());
    vi.advanceTimersByTime(MINUTE);
    clock.heard(Date.now() - 45_000);
    clock.answered(answerAt(start, "90"), performance.now());
    expect(clock.skewMs).toBe(0);
  });

  it.each([20 * MINUTE, -20 * MINUTE])(
    "notices at the next heartbeat that the clock was set by %i ms",
    (step) => {
      const { clock, start } = setUp();
      vi.setSystemTime(start + step);
      clock.heard(start);
      expect([clock.skewMs, clock.now()]).toEqual([step, start]);
      vi.setSystemTime(start);
      clock.heard(start);
      expect(clock.skewMs).toBe(0);
    },
  );
});
