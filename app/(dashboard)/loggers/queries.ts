export { getLoggingOverview as overview } from "@/lib/features/levels/loggers/overview";
