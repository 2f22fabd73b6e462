export {
  winstonAdapter,
  winstonContainerAdapter,
  type WinstonAdapterOptions,
  type WinstonContainer,
} from "../internal/logging/winston/adapter";
export type { WinstonLogger, WinstonTransport } from "../internal/logging/winston/levels";
