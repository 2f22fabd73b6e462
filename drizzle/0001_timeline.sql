CREATE TABLE "node_notices" (
	"topic" text PRIMARY KEY NOT NULL,
	"id" uuid DEFAULT gen_random_uuid() NOT NULL,
	"node_id" uuid NOT NULL
);
--> statement-breakpoint
ALTER TABLE "installation" ADD COLUMN "timeline" uuid DEFAULT gen_random_uuid() NOT NULL;