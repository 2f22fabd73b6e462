export { log4jsAdapter, type Log4js } from "./adapter";
