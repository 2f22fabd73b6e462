import { z } from "zod";

// A backup is gzipped JSON lines: the header, one line for each row, and the trailer.
// Rows are PostgreSQL's own JSON for them, which both engines read and write alike.

export const FORMAT = { format: "dimmer-backup", version: 1 } as const;

export const headerSchema = z.object({
  format: z.literal(FORMAT.format),
  version: z.int(),
  /** How many migrations had made the schema that the rows fit. */
  migrations: z.int().positive(),
});

export const rowLineSchema = z.object({
  table: z.string(),
  row: z.custom<object>((row) => typeof row === "object"),
});

/** Its count tells a whole file from one that was cut between two gzip members. */
export const trailerSchema = z.object({ rows: z.int(), revision: z.int(), takenAt: z.string() });

export type BackupHeader = z.output<typeof headerSchema>;
export type Trailer = z.output<typeof trailerSchema>;
