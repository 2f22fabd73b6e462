CREATE TABLE "change_requests" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"status" text NOT NULL,
	"summary" text NOT NULL,
	"changes" json NOT NULL,
	"edits" json NOT NULL,
	"fingerprint" text NOT NULL,
	"environments" text[] NOT NULL,
	"resources" text[] NOT NULL,
	"dependencies" text[] NOT NULL,
	"schedule_id" uuid,
	"author" text NOT NULL,
	"author_type" text NOT NULL,
	"author_user_id" text,
	"comment" text,
	"created_at" timestamp (3) with time zone NOT NULL,
	"closed_by" text,
	"closing_comment" text,
	"closed_at" timestamp (3) with time zone
);
--> statement-breakpoint
CREATE TABLE "audit_events" (
	"id" uuid PRIMARY KEY NOT NULL,
	"revision" bigint NOT NULL,
	"position" integer NOT NULL,
	"actor_type" text NOT NULL,
	"actor_id" text NOT NULL,
	"actor_name" text NOT NULL,
	"action" text NOT NULL,
	"kind" text NOT NULL,
	"key" text NOT NULL,
	"document_id" uuid,
	"document_version" integer,
	"environments" text[] NOT NULL,
	"before" json,
	"after" json,
	"comment" text,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "audit_events_order" UNIQUE("revision","position")
);
--> statement-breakpoint
CREATE TABLE "documents" (
	"kind" text NOT NULL,
	"key" text NOT NULL,
	"id" uuid NOT NULL,
	"version" integer NOT NULL,
	"body" json NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "documents_kind_key_pk" PRIMARY KEY("kind","key"),
	CONSTRAINT "documents_id_unique" UNIQUE("id")
);
--> statement-breakpoint
CREATE TABLE "installation" (
	"only" boolean PRIMARY KEY DEFAULT true NOT NULL,
	"epoch" uuid DEFAULT gen_random_uuid() NOT NULL,
	"revision" bigint DEFAULT 0 NOT NULL,
	CONSTRAINT "installation_has_one_row" CHECK ("installation"."only")
);
--> statement-breakpoint
CREATE TABLE "context_shapes" (
	"environment" text NOT NULL,
	"attribute" text NOT NULL,
	"type" text NOT NULL,
	"seen_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "context_shapes_environment_attribute_type_pk" PRIMARY KEY("environment","attribute","type")
);
--> statement-breakpoint
CREATE TABLE "contexts" (
	"id" uuid DEFAULT gen_random_uuid() NOT NULL,
	"environment" text NOT NULL,
	"identity" text NOT NULL,
	"service" text,
	"body" text NOT NULL,
	"first_seen_at" timestamp (3) with time zone NOT NULL,
	"seen_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "contexts_environment_identity_pk" PRIMARY KEY("environment","identity"),
	CONSTRAINT "contexts_id_unique" UNIQUE("id")
);
--> statement-breakpoint
CREATE TABLE "flag_counts" (
	"flag" text NOT NULL,
	"environment" text NOT NULL,
	"span" text NOT NULL,
	"starts_at" timestamp (3) with time zone NOT NULL,
	"variant" text NOT NULL,
	"count" double precision NOT NULL,
	CONSTRAINT "flag_counts_flag_environment_span_starts_at_variant_pk" PRIMARY KEY("flag","environment","span","starts_at","variant")
);
--> statement-breakpoint
CREATE TABLE "flag_reads" (
	"flag" text NOT NULL,
	"environment" text NOT NULL,
	"service" text NOT NULL,
	"variant" text NOT NULL,
	"first_seen_at" timestamp (3) with time zone NOT NULL,
	"seen_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "flag_reads_flag_environment_service_variant_pk" PRIMARY KEY("flag","environment","service","variant")
);
--> statement-breakpoint
CREATE TABLE "instances" (
	"environment" text NOT NULL,
	"instance_id" text NOT NULL,
	"service" text NOT NULL,
	"hostname" text,
	"sdk_version" text NOT NULL,
	"connection" text NOT NULL,
	"applied" json,
	"key_id" text NOT NULL,
	"key_name" text NOT NULL,
	"secret_hash" text NOT NULL,
	"seen_at" timestamp (3) with time zone NOT NULL,
	"written_in" bigint DEFAULT (pg_current_xact_id()::text::bigint) NOT NULL,
	CONSTRAINT "instances_environment_instance_id_pk" PRIMARY KEY("environment","instance_id")
);
--> statement-breakpoint
CREATE TABLE "missing_reads" (
	"environment" text NOT NULL,
	"flag" text NOT NULL,
	"service" text NOT NULL,
	"count" double precision NOT NULL,
	"seen_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "missing_reads_environment_flag_service_pk" PRIMARY KEY("environment","flag","service")
);
--> statement-breakpoint
CREATE TABLE "services" (
	"environment" text NOT NULL,
	"name" text NOT NULL,
	"seen_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "services_environment_name_pk" PRIMARY KEY("environment","name")
);
--> statement-breakpoint
CREATE TABLE "api_keys" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"name" text NOT NULL,
	"type" text NOT NULL,
	"environment" text,
	"role" text,
	"secret_hash" text NOT NULL,
	"last_four" text NOT NULL,
	"old_secrets" json NOT NULL,
	"created_by" text,
	"creator" text NOT NULL,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	"rotated_at" timestamp (3) with time zone,
	"expires_at" timestamp (3) with time zone,
	"revoked_at" timestamp (3) with time zone,
	"last_used_at" timestamp (3) with time zone,
	"old_secret_last_used_at" timestamp (3) with time zone,
	CONSTRAINT "api_keys_secret_hash_unique" UNIQUE("secret_hash")
);
--> statement-breakpoint
CREATE TABLE "logger_sources" (
	"logger" text NOT NULL,
	"environment" text NOT NULL,
	"service" text NOT NULL,
	"level" text,
	"resolved_level" text,
	"first_observed" timestamp (3) with time zone NOT NULL,
	"last_seen" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "logger_sources_logger_environment_service_pk" PRIMARY KEY("logger","environment","service")
);
--> statement-breakpoint
CREATE TABLE "generated_secrets" (
	"name" text PRIMARY KEY NOT NULL,
	"value" text NOT NULL
);
--> statement-breakpoint
CREATE TABLE "sessions" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"user_id" uuid NOT NULL,
	"epoch" uuid NOT NULL,
	"expires_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "users" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"email" text NOT NULL,
	"name" text DEFAULT '' NOT NULL,
	"role" text NOT NULL,
	"password_hash" text,
	"link_hash" text,
	"link_expires_at" timestamp (3) with time zone,
	"link_issued_by" text,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone DEFAULT now() NOT NULL,
	"joined_at" timestamp (3) with time zone,
	"last_sign_in_at" timestamp (3) with time zone,
	CONSTRAINT "users_email_unique" UNIQUE("email"),
	CONSTRAINT "users_link_hash_unique" UNIQUE("link_hash")
);
--> statement-breakpoint
CREATE TABLE "schedules" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"flag" text NOT NULL,
	"environment" text NOT NULL,
	"field" text NOT NULL,
	"rule_id" text,
	"steps" json NOT NULL,
	"starts_at" timestamp (3) with time zone NOT NULL,
	"applied_at" json NOT NULL,
	"status" text NOT NULL,
	"next_step_at" timestamp (3) with time zone,
	"reason" text,
	"author" text NOT NULL,
	"comment" text,
	"change_request_id" uuid,
	"approved_by" text,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"updated_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "signing_secrets" (
	"environment_id" uuid PRIMARY KEY NOT NULL,
	"environment" text NOT NULL,
	"secret" text NOT NULL,
	"old_secrets" json NOT NULL,
	"version" integer NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"rotated_at" timestamp (3) with time zone,
	CONSTRAINT "signing_secrets_environment_unique" UNIQUE("environment")
);
--> statement-breakpoint
CREATE TABLE "webhook_deliveries" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"webhook_id" uuid NOT NULL,
	"summary" text NOT NULL,
	"body" text NOT NULL,
	"status" text DEFAULT 'pending' NOT NULL,
	"attempts" integer DEFAULT 0 NOT NULL,
	"next_attempt_at" timestamp (3) with time zone,
	"last_attempt_at" timestamp (3) with time zone,
	"outcome" text,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
CREATE TABLE "webhooks" (
	"id" uuid PRIMARY KEY DEFAULT gen_random_uuid() NOT NULL,
	"name" text NOT NULL,
	"url" text NOT NULL,
	"format" text NOT NULL,
	"environments" text[] NOT NULL,
	"kinds" text[] NOT NULL,
	"enabled" boolean NOT NULL,
	"secret" text NOT NULL,
	"old_secret" text,
	"old_secret_ends_at" timestamp (3) with time zone,
	"version" integer DEFAULT 1 NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL
);
--> statement-breakpoint
ALTER TABLE "sessions" ADD CONSTRAINT "sessions_user_id_users_id_fk" FOREIGN KEY ("user_id") REFERENCES "public"."users"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "signing_secrets" ADD CONSTRAINT "signing_secrets_environment_id_documents_id_fk" FOREIGN KEY ("environment_id") REFERENCES "public"."documents"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
ALTER TABLE "webhook_deliveries" ADD CONSTRAINT "webhook_deliveries_webhook_id_webhooks_id_fk" FOREIGN KEY ("webhook_id") REFERENCES "public"."webhooks"("id") ON DELETE cascade ON UPDATE no action;--> statement-breakpoint
CREATE INDEX "change_requests_by_status" ON "change_requests" USING btree ("status","created_at");--> statement-breakpoint
CREATE INDEX "audit_events_by_resource" ON "audit_events" USING btree ("kind","key","revision");--> statement-breakpoint
CREATE INDEX "audit_events_by_time" ON "audit_events" USING btree ("created_at");--> statement-breakpoint
CREATE INDEX "contexts_by_time" ON "contexts" USING btree ("environment","seen_at");--> statement-breakpoint
CREATE INDEX "flag_counts_by_time" ON "flag_counts" USING btree ("span","starts_at");--> statement-breakpoint
CREATE INDEX "instances_by_write" ON "instances" USING btree ("written_in");--> statement-breakpoint
CREATE INDEX "sessions_by_user" ON "sessions" USING btree ("user_id");--> statement-breakpoint
CREATE INDEX "schedules_by_status" ON "schedules" USING btree ("status","next_step_at");--> statement-breakpoint
CREATE INDEX "webhook_deliveries_log" ON "webhook_deliveries" USING btree ("webhook_id","created_at");--> statement-breakpoint
CREATE INDEX "webhook_deliveries_due" ON "webhook_deliveries" USING btree ("webhook_id","next_attempt_at") WHERE "webhook_deliveries"."status" = 'pending';