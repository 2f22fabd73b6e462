export { log4jsAdapter, type Log4js } from "../internal/logging/log4js/adapter";
