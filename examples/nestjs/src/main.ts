import type { IncomingMessage } from "node:http";
import { nestAdapter, nestPinoAdapter } from "@dimmer/sdk/nest";
import { ConsoleLogger, Module, type OnApplicationShutdown } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { Logger, LoggerModule, PinoLogger } from "nestjs-pino";
import { DIMMER, dimmer } from "./dimmer.js";
import { OrdersController } from "./orders.js";
import { StockService } from "./stock.js";

const withPino = process.env.LOGGER === "pino";

@Module({
  imports: withPino ? [LoggerModule.forRoot()] : [],
  controllers: [OrdersController],
  providers: [StockService, { provide: DIMMER, useValue: dimmer }],
})
class AppModule implements OnApplicationShutdown {
  onApplicationShutdown(): Promise<void> {
    return dimmer.close();
  }
}

dimmer.logging.registerAdapter(withPino ? nestPinoAdapter(PinoLogger) : nestAdapter(ConsoleLogger));
await dimmer.logging.start();

// Without a list of levels Nest writes everything, and a boost has nothing to add.
const app = await NestFactory.create(AppModule, {
  logger: ["log", "warn", "error", "fatal"],
  bufferLogs: true,
});
if (withPino) app.useLogger(app.get(Logger));

// Flags and boosts for one customer see this context. A real service takes the account from its session.
app.use((request: IncomingMessage, _response: unknown, next: () => void) =>
  dimmer.inContext({ account: { key: request.headers["x-account"] } }, next),
);

await app.enableShutdownHooks().listen(process.env.PORT ?? 4000, "127.0.0.1");
console.log(`Listening on ${await app.getUrl()}`);
