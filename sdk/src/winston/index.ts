export {
  winstonAdapter,
  winstonContainerAdapter,
  type WinstonAdapterOptions,
  type WinstonContainer,
} from "./adapter";
export type { WinstonLogger, WinstonTransport } from "./levels";
