-- Writers lock this table first, so the migration does too.
LOCK TABLE "installation";--> statement-breakpoint
ALTER TABLE "flag_counts" ADD COLUMN "by_minute" double precision[];
