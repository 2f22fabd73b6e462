-- Writers lock this table first, so the migration does too.
LOCK TABLE "installation";--> statement-breakpoint
-- NOT VALID on the tables that can be large: new rows are checked, and a start does not read the old ones.
ALTER TABLE "change_requests" ADD CONSTRAINT "status_is_known" CHECK ("change_requests"."status" in ('pending', 'approved', 'rejected', 'withdrawn', 'outdated')) NOT VALID;--> statement-breakpoint
ALTER TABLE "change_requests" ADD CONSTRAINT "author_type_is_known" CHECK ("change_requests"."author_type" in ('user', 'key', 'system')) NOT VALID;--> statement-breakpoint
ALTER TABLE "context_shapes" ADD CONSTRAINT "type_is_known" CHECK ("context_shapes"."type" in ('string', 'number', 'boolean', 'list')) NOT VALID;--> statement-breakpoint
ALTER TABLE "flag_counts" ADD CONSTRAINT "span_is_known" CHECK ("flag_counts"."span" in ('hour', 'day')) NOT VALID;--> statement-breakpoint
ALTER TABLE "instances" ADD CONSTRAINT "connection_is_known" CHECK ("instances"."connection" in ('stream', 'polling', 'closed')) NOT VALID;--> statement-breakpoint
ALTER TABLE "api_keys" ADD CONSTRAINT "type_is_known" CHECK ("api_keys"."type" in ('API', 'SDK', 'CLIENT'));--> statement-breakpoint
ALTER TABLE "api_keys" ADD CONSTRAINT "role_is_known" CHECK ("api_keys"."role" in ('viewer', 'editor', 'admin'));--> statement-breakpoint
ALTER TABLE "logger_sources" ADD CONSTRAINT "level_is_known" CHECK ("logger_sources"."level" in ('TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL', 'SILENT')) NOT VALID;--> statement-breakpoint
ALTER TABLE "logger_sources" ADD CONSTRAINT "resolved_level_is_known" CHECK ("logger_sources"."resolved_level" in ('TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL', 'SILENT')) NOT VALID;--> statement-breakpoint
ALTER TABLE "users" ADD CONSTRAINT "role_is_known" CHECK ("users"."role" in ('viewer', 'editor', 'admin'));--> statement-breakpoint
ALTER TABLE "schedules" ADD CONSTRAINT "field_is_known" CHECK ("schedules"."field" in ('enabled', 'percentage', 'default_variant'));--> statement-breakpoint
ALTER TABLE "schedules" ADD CONSTRAINT "status_is_known" CHECK ("schedules"."status" in ('awaiting_approval', 'active', 'paused', 'completed', 'cancelled', 'failed'));--> statement-breakpoint
ALTER TABLE "webhook_deliveries" ADD CONSTRAINT "status_is_known" CHECK ("webhook_deliveries"."status" in ('pending', 'delivered', 'failed')) NOT VALID;--> statement-breakpoint
ALTER TABLE "webhooks" ADD CONSTRAINT "format_is_known" CHECK ("webhooks"."format" in ('json', 'slack'));--> statement-breakpoint
CREATE VIEW "public"."dimmer_flag_environments" AS (
  select d.key as flag, e.key as environment, coalesce(here.enabled, false) as enabled,
    coalesce(here."killSwitch", false) as killed,
    coalesce(here."defaultVariantKey", f."defaultVariantKey") as default_variant,
    here."dependsOn" as depends_on, here."holdoutId" as holdout,
    coalesce(jsonb_array_length(here.rules), 0) as rule_count,
    k.actor_name as killed_by, k.created_at as killed_at, k.comment as kill_comment
  from "documents" d
  cross join jsonb_to_record(d.body::jsonb) as f("defaultVariantKey" text, environments jsonb)
  join "documents" e on e.kind = 'environment'
  cross join jsonb_to_record(coalesce(f.environments -> e.key, '{}')) as here(enabled boolean, "killSwitch" boolean,
    "defaultVariantKey" text, "dependsOn" text, "holdoutId" text, rules jsonb)
  left join "flag_kills" k on k.flag_id = d.id and k.environment = e.key and here."killSwitch"
  where d.kind = 'flag'
);--> statement-breakpoint
CREATE VIEW "public"."dimmer_flag_rules" AS (
  select d.key as flag, e.key as environment,
    row_number() over (partition by d.key, e.key order by r.priority desc, r.id collate "C")::integer as position,
    r.id as rule, r.description, r.priority, r.conditions, r.logic,
    coalesce(r."rolloutPercentage", 100) as percentage, r."stickyBy" as sticky_by, r."variantKey" as variant,
    (select v -> 'value' from jsonb_array_elements(f.variants) v where v ->> 'key' = r."variantKey") as value,
    r."variantWeights" as variant_weights
  from "documents" d
  cross join jsonb_to_record(d.body::jsonb) as f(variants jsonb, environments jsonb)
  cross join jsonb_each(f.environments) e
  cross join jsonb_to_recordset(e.value -> 'rules') as r(id text, description text, priority double precision,
    conditions jsonb, logic jsonb, "rolloutPercentage" double precision, "stickyBy" text, "variantKey" text,
    "variantWeights" jsonb)
  where d.kind = 'flag'
);--> statement-breakpoint
CREATE VIEW "public"."dimmer_flags" AS (
  select d.key as flag, f.name, f.description, f.type, f.owner, f.tags, f."clientVisible" as client_visible,
    f.archived, f.variants, f."defaultVariantKey" as safe_variant, d.version, d.created_at, d.updated_at
  from "documents" d
  cross join jsonb_to_record(d.body::jsonb) as f(name text, description text, type text, owner text, tags text[],
    "clientVisible" boolean, archived boolean, variants jsonb, "defaultVariantKey" text)
  where d.kind = 'flag'
);--> statement-breakpoint
CREATE VIEW "public"."dimmer_log_groups" AS (
  select d.key as "log_group", own."parent" as "parent", own.name, e.key as environment,
    coalesce(here.level, own.level) as level, here.level as environment_level, own.level as base_level,
    coalesce(here.rules, '[]') as rules, d.updated_at
  from "documents" d
  cross join jsonb_to_record(d.body::jsonb) as own(name text, "parent" text, level text, environments jsonb)
  join "documents" e on e.kind = 'environment'
  cross join jsonb_to_record(coalesce(own.environments -> e.key, '{}')) as here(level text, rules jsonb)
  where d.kind = 'group'
);--> statement-breakpoint
CREATE VIEW "public"."dimmer_loggers" AS (
  select d.key as "logger", own."group" as "log_group", own.name, e.key as environment,
    coalesce(here.level, own.level) as level, here.level as environment_level, own.level as base_level,
    coalesce(here.rules, '[]') as rules, d.updated_at
  from "documents" d
  cross join jsonb_to_record(d.body::jsonb) as own(name text, "group" text, level text, environments jsonb)
  join "documents" e on e.kind = 'environment'
  cross join jsonb_to_record(coalesce(own.environments -> e.key, '{}')) as here(level text, rules jsonb)
  where d.kind = 'logger'
);