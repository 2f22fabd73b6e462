import { Injectable, Logger, type OnModuleInit } from "@nestjs/common";

const COUNT_EVERY_MS = 500;

/** Work that runs outside any request. */
@Injectable()
export class StockService implements OnModuleInit {
  private readonly logger = new Logger(StockService.name);

  onModuleInit(): void {
    setInterval(() => this.logger.debug("Counted the stock"), COUNT_EVERY_MS).unref();
  }
}
