-- Writers lock this table first, so the migration does too.
ALTER TABLE "installation" ADD COLUMN "schema_version" integer DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE "installation" ALTER COLUMN "schema_version" DROP DEFAULT;--> statement-breakpoint
ALTER TABLE "installation" ADD COLUMN "pruned_revision" bigint DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "installation" ADD COLUMN "pruned_until" timestamp (3) with time zone;--> statement-breakpoint
ALTER TABLE "installation" ADD COLUMN "compaction_due" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "installation" ADD COLUMN "first_admin_id" text;--> statement-breakpoint
ALTER TABLE "installation" ADD COLUMN "key_was_made" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "documents" ADD COLUMN "schema_version" integer DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE "change_requests" ADD COLUMN "base_revision" bigint;--> statement-breakpoint
ALTER TABLE "change_requests" ADD COLUMN "schema_version" integer DEFAULT 1 NOT NULL;--> statement-breakpoint
ALTER TABLE "audit_events" RENAME TO "audit_history";--> statement-breakpoint
ALTER TABLE "audit_history" ADD COLUMN "delta" json;--> statement-breakpoint
ALTER TABLE "audit_history" ADD COLUMN "bytes" integer;--> statement-breakpoint
ALTER TABLE "audit_history" ADD COLUMN "chain_bytes" integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "audit_history" ADD COLUMN "schema_version" integer DEFAULT 1 NOT NULL;--> statement-breakpoint
CREATE INDEX "audit_history_whole" ON "audit_history" USING btree ("kind","key","revision") WHERE "audit_history"."chain_bytes" = 0;--> statement-breakpoint
CREATE TABLE "flag_kills" (
	"flag_id" uuid NOT NULL,
	"environment" text NOT NULL,
	"event_id" uuid NOT NULL,
	"actor_name" text NOT NULL,
	"comment" text,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "flag_kills_flag_id_environment_pk" PRIMARY KEY("flag_id","environment")
);
--> statement-breakpoint
ALTER TABLE "flag_kills" ADD CONSTRAINT "flag_kills_flag_id_documents_id_fk" FOREIGN KEY ("flag_id") REFERENCES "public"."documents"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
INSERT INTO "flag_kills"
SELECT "document_id", "environment", "id", "actor_name", "comment", "created_at" FROM (
	SELECT DISTINCT ON ("document_id", "environment") "document_id", "environment", "id", "actor_name", "comment", "created_at", "action"
	FROM "audit_history", unnest("environments") AS "environment"
	WHERE "action" IN ('flag.killed', 'flag.released') AND "document_id" IN (SELECT "id" FROM "documents")
	ORDER BY "document_id", "environment", "revision" DESC
) AS "latest" WHERE "action" = 'flag.killed';--> statement-breakpoint
UPDATE "installation" SET
	"compaction_due" = true,
	"key_was_made" = EXISTS (SELECT FROM "audit_history" WHERE "kind" = 'api_key'),
	"first_admin_id" = (
		SELECT "key" FROM "audit_history"
		WHERE "kind" = 'user' AND CASE WHEN "action" IN ('user.created', 'user.joined') THEN "after"->>'role' = 'admin' END
		ORDER BY "revision" LIMIT 1
	);--> statement-breakpoint
-- What a node of 0.1.0 follows during a rolling upgrade. It would take a row without "after" for a deletion, so a
-- delta shows as the current document. It can neither write here nor read "before". Where it would go wrong, a cast
-- fails, which puts the reason in its log.
CREATE VIEW "audit_events" AS
SELECT "id", "revision", "position", "actor_type", "actor_id", "actor_name", "action", "kind", "key",
	"document_id", "document_version", "environments", "comment", "created_at",
	CASE
		WHEN "schema_version" > 1 THEN to_json(('Upgrade this node: it cannot read the ' || "kind" || ' ' || "key")::integer)
		WHEN "delta" IS NULL THEN "after"
		ELSE (SELECT "body" FROM "documents" WHERE "documents"."id" = "audit_history"."document_id")
	END AS "after"
FROM "audit_history"
UNION ALL
SELECT "epoch", "pruned_revision", 0, 'system', '', '', '', 'flag', '', NULL, NULL, '{}', NULL, "pruned_until",
	to_json(('Upgrade this node: it is behind revision ' || "pruned_revision" || ', where history begins')::integer)
FROM "installation" WHERE "pruned_revision" > 0;
