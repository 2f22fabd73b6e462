import { createClient } from "@dimmer/sdk";
import { offer } from "../support/worker.mjs";
import { users } from "../support/workload.mjs";

const FLAGS_PER_SERVICE = 40;
const REGULARS = users();
/** In place of the default, which would span many of the benchmark's jumps in time. */
const REPORT_MS = 1_000;

const services = [];
let connection;
let flagCount;
let visits = 0;

async function deploy(index) {
  await services[index]?.close();
  services[index] = createClient({
    ...connection,
    service: `service-${index}`,
    telemetry: { intervalMs: REPORT_MS },
    // Each would say that its clock is behind the server's, which the benchmark has moved.
    logger: { warn: (message) => message.includes("clock") || console.warn(message), error: console.error },
    onInitTimeout: "throw",
    initTimeoutMs: 60_000,
  });
  await services[index].initialize();
}

offer({
  async start(server, count, flags) {
    [connection, flagCount] = [server, flags];
    for (let index = 0; index < count; index++) await deploy(index);
  },
  /** Replaces a service's process, as a release does. */
  deploy,
  /** Each service reads its flags for so many people, every second of whom has never been seen. */
  async serve(people) {
    for (const [index, service] of services.entries()) {
      for (let left = people; left > 0; left--) {
        const regular = REGULARS[(visits += 1) % REGULARS.length];
        const context = { user: left % 2 ? regular : { ...regular, key: `visitor-${visits}` } };
        for (let flag = 0; flag < FLAGS_PER_SERVICE; flag++)
          service.flags.isEnabled(`flag-${(index * 10 + flag) % flagCount}`, context);
      }
    }
    await Promise.all(services.map((service) => service.flushContexts()));
  },
  /** How many services serve a flag to someone. */
  serving: (flag, context) => services.filter((service) => service.flags.isEnabled(flag, context)).length,
});
