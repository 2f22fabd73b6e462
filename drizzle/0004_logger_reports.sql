ALTER TABLE "instances" ADD COLUMN "clock_skew_ms" bigint;--> statement-breakpoint
ALTER TABLE "logger_sources" ADD COLUMN "spelling" text;--> statement-breakpoint
ALTER TABLE "logger_sources" ADD COLUMN "pinned_until" timestamp (3) with time zone;