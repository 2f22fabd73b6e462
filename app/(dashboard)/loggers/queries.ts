export { getLoggingOverview as overview } from "@/lib/server/loggers/overview";
