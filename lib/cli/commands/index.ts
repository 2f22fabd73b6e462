import type { Command } from "commander";

// PLACEHOLDER
export function registerClientCommands(_program: Command): void {}
