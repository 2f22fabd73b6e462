import type { DimmerClient } from "@dimmer/sdk";
import { Controller, Get, Inject, Logger } from "@nestjs/common";
import { DIMMER } from "./dimmer.js";

@Controller("orders")
export class OrdersController {
  private readonly logger = new Logger(OrdersController.name);

  constructor(@Inject(DIMMER) private readonly dimmer: DimmerClient) {}

  @Get()
  list(): { checkout: string } {
    const checkout = this.dimmer.flags.isEnabled("new-checkout") ? "new" : "old";
    this.logger.debug(`Chose the ${checkout} checkout`);
    this.logger.log("Listed the orders");
    return { checkout };
  }
}
