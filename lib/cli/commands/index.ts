import type { Command } from "commander";
import { registerFlagCommands } from "./flags";
import { registerKeyCommands } from "./keys";
import { registerLogCommands } from "./logs";
import { registerPullCommand } from "./pull";
import { registerTransferCommands } from "./transfer";
import { registerTypegenCommand } from "./typegen";

/** The verbs that talk to a server. */
export function registerClientCommands(program: Command): void {
  registerFlagCommands(program);
  registerLogCommands(program);
  registerKeyCommands(program);
  registerTransferCommands(program);
  registerPullCommand(program);
  registerTypegenCommand(program);
}
