import { setTimeout as sleep } from "node:timers/promises";
import { createClient } from "@dimmer/sdk";
import { pinoAdapter } from "@dimmer/sdk/pino";
import pino from "pino";
import { users } from "./users.mjs";

const REQUEST_INTERVAL_MS = Number(process.env.REQUEST_INTERVAL_MS) || 1000;

const format = { base: {}, formatters: { level: (label) => ({ level: label }) } };
const app = pino({ ...format, name: "app" });
const sql = pino({ ...format, name: "sqlalchemy.engine" });
// Has no adapter, so that news of a change shows however quiet Dimmer makes the others.
const events = pino({ ...format, name: "events" });

// The address and the key come from DIMMER_URL and DIMMER_SDK_KEY.
const dimmer = createClient({ service: process.env.DIMMER_SERVICE || "checkout", logger: events });
dimmer.logging.registerAdapter(pinoAdapter(app, { name: "app" }));
dimmer.logging.registerAdapter(pinoAdapter(sql, { name: "sqlalchemy.engine" }));
// The adapter finds children by itself, and names them by their `name`.
const payments = app.child({ name: "app.payments" });

const newCheckout = dimmer.flags.booleanFlag("new-checkout", false);
const pricing = dimmer.flags.stringFlag("pricing-experiment", "control");
const internalTools = dimmer.flags.booleanFlag("internal-tools", false);

function handleRequest(user, number) {
  const flags = Object.fromEntries(
    [newCheckout, pricing, internalTools].map((flag) => [flag.key, flag.get()]),
  );
  app.debug({ user: user.key }, "request received");
  sql.debug({ user: user.key }, "SELECT * FROM carts WHERE user_id = $1");
  sql.info("COMMIT");
  if (number % 5 === 0) sql.warn({ ms: 1200 }, "slow query");
  payments.trace({ user: user.key }, "opening a connection to the gateway");
  payments.debug({ user: user.key }, "authorising the card");
  if (number % 7 === 0) payments.error({ user: user.key }, "card declined");
  else payments.info({ user: user.key }, "payment taken");
  app.info({ user: user.key, flags }, "request handled");
}

/** How many of the sample users get each value of a flag, and for which reasons. */
function survey(key) {
  const values = {};
  const reasons = {};
  for (const user of users) {
    const { value, reason } = dimmer.flags.evaluate(key, { user });
    const label = typeof value === "string" ? value : JSON.stringify(value);
    values[label] = (values[label] ?? 0) + 1;
    reasons[reason] = (reasons[reason] ?? 0) + 1;
  }
  return { values, reasons };
}

dimmer.flags.onChange(({ key, source }) =>
  events.info({ flag: key, source, ...survey(key) }, "flag changed"),
);
dimmer.onConnectionStateChange((state) => events.info({ state }, "connection changed"));

let running = true;
for (const signal of ["SIGINT", "SIGTERM"]) {
  process.once(signal, async () => {
    running = false;
    await dimmer.close();
    process.exit(0);
  });
}

await dimmer.initialize();
await dimmer.logging.start();
const flags = Object.fromEntries([newCheckout, pricing, internalTools].map(({ key }) => [key, survey(key)]));
events.info({ environment: dimmer.environment, flags }, "service started");

for (let number = 1; running; number += 1) {
  const user = users[(number - 1) % users.length];
  // Flags and log levels read inside see this user, so a boost can be aimed at one customer.
  dimmer.inContext({ user }, () => handleRequest(user, number));
  await sleep(REQUEST_INTERVAL_MS);
}
