import { createClient, signContext } from "@dimmer/sdk";
import { createManagementClient } from "@dimmer/sdk/management";

/* global OPTIONS */
const warnings = [];
const remember = (line) => warnings.push(line);
const dimmer = createClient({ ...OPTIONS, logger: { warn: remember, error: remember } });

const routes = {
  /** As the recipe has it. */
  async read(key) {
    await dimmer.initialize();
    return routes.peek(key);
  },
  /** As a program does that initialises only once. */
  peek: (key) => ({
    on: dimmer.flags.isEnabled(key, { user: { key: "ü1" } }),
    state: dimmer.connectionState,
    warnings,
  }),
  /** Answers while its fetch is under way, which the runtime then cancels. */
  abandon: () => void dimmer.initialize(),
  remote: async (key) => (await dimmer.remote.evaluate(key)).reason,
  sign: (secret) => signContext({ user: { key: "ü1", plan: "pro" } }, { secret }),
  whoAmI: () => createManagementClient({ url: OPTIONS.url, apiKey: OPTIONS.sdkKey }).whoAmI(),
  inContext: () =>
    dimmer.inContext({ plan: "pro" }, async () => {
      await new Promise((resolve) => setTimeout(resolve));
      return dimmer.resolveContext().plan;
    }),
  async log(name) {
    await dimmer.initialize();
    const log = dimmer.logging.getLogger(name);
    await dimmer.logging.start();
    return log.isEnabled("DEBUG");
  },
};

export default {
  async fetch(request) {
    const [, route, argument] = new URL(request.url).pathname.split("/");
    try {
      return Response.json((await routes[route](argument)) ?? null);
    } catch ({ code, message }) {
      return Response.json({ code, message });
    }
  },
};
