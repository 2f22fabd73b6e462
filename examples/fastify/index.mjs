import { createClient } from "@dimmer/sdk";
import { pinoAdapter } from "@dimmer/sdk/pino";
import Fastify from "fastify";

const fastify = Fastify({ logger: true });

// The address and the key come from DIMMER_URL and DIMMER_SDK_KEY.
const dimmer = createClient({ service: "shop" });
// Every request.log is a child of this logger, and follows its level.
dimmer.logging.registerAdapter(pinoAdapter(fastify.log, { name: "shop" }));
await dimmer.initialize();
await dimmer.logging.start();
fastify.addHook("onClose", () => dimmer.close());

// The handler sees the user, across every await. A real service takes the user from its session.
fastify.addHook("preHandler", (request, _reply, done) => {
  const { user: key, plan } = request.query;
  dimmer.inContext(key ? { user: { key, plan } } : {}, done);
});

fastify.post("/checkout", async (request) => {
  request.log.debug({ items: request.body?.items }, "checking out");
  return { newCheckout: dimmer.flags.isEnabled("new-checkout") };
});

await fastify.listen({ port: Number(process.env.PORT ?? 4000), host: "127.0.0.1" });
process.once("SIGTERM", () => fastify.close());
