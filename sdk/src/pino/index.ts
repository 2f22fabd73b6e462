export { pinoAdapter, type PinoAdapter, type PinoAdapterOptions } from "./adapter";
export type { PinoLogger } from "./natives";
