import { createClient } from "@dimmer/sdk";
import express from "express";

// The address and the key come from DIMMER_URL and DIMMER_SDK_KEY.
const dimmer = createClient({ service: "shop" });
await dimmer.initialize();
const log = dimmer.logging.getLogger("shop.checkout");
await dimmer.logging.start();

const app = express();
app.use(express.json());

// Whatever runs after this sees the user, across every await. A real service takes the user from its session.
app.use((request, _response, next) => {
  const { user: key, plan } = request.query;
  dimmer.inContext(key ? { user: { key, plan } } : {}, next);
});

app.post("/checkout", (request, response) => {
  log.debug("checking out", { items: request.body?.items });
  response.json({ newCheckout: dimmer.flags.isEnabled("new-checkout") });
});

const server = app.listen(Number(process.env.PORT ?? 4000), "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Listening at http://127.0.0.1:${server.address().port}`);
});
process.once("SIGTERM", () => server.close(() => dimmer.close()));
