export { nestAdapter, type NestConsoleLogger } from "./console";
export type { NestAdapterOptions } from "./contexts";
export { nestPinoAdapter, type NestPinoAdapterOptions, type NestPinoLogger } from "./pino";
