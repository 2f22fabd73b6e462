/** From the most verbose to the least. */
export const LEVELS = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL", "SILENT"] as const;
export type Level = (typeof LEVELS)[number];

export function normaliseLoggerName(name: string): string {
  return name.toLowerCase().replace(/[/:]/g, ".");
}
