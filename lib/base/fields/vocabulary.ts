import { stemOf } from "./near-name";

// Field names that people and other tools use, grouped by what would be lost if we ignored such a field.

function stems(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/).map(stemOf));
}

function byField(table: Record<string, string>): ReadonlyMap<string, ReadonlySet<string>> {
  return new Map(Object.entries(table).map(([field, words]) => [stemOf(field), stems(words)]));
}

const SHARE =
  "percentage percent pct rollout rollout_percentage rollout_percent sample_rate sampling traffic";
const AUDIENCE = `conditions constraints clauses criteria rules filters where targeting targets audience
  segments cohorts user_ids allowlist whitelist denylist blocklist blacklist`;
const PEOPLE = "users accounts tenants customers organizations orgs emails countries members context";
const END =
  "expires expiry expiration expiration_date expires_on expires_in until valid_until end ends_at end_time";
const LENGTH = "ttl ttl_seconds duration duration_ms duration_minutes seconds minutes hours days for";
const PROCESS =
  "instances hosts hostnames pods nodes containers replicas servers machines workers processes pid";

/** Other names for a field. They count only in an object that has the field. */
export const OTHER_NAMES = byField({
  id: "rule_id",
  rolloutPercentage: `${SHARE} weight`,
  percentage: `${SHARE} size`,
  rules: `${AUDIENCE} strategies`,
  conditions: `${AUDIENCE} ${PEOPLE} when if match only ids`,
  logic: "json_logic expression",
  negate: "not negated invert inverted inverse exclude",
  caseInsensitive: "ignore_case case_sensitive",
  operator: "op",
  variantKey: "variant variation serve",
  variantWeights: "weights variants split distribution",
  defaultVariantKey: "default default_variant default_value off_variant fallthrough",
  stickyBy: "stickiness sticky bucket_by hash_attribute",
  rolloutSeed: "seed salt",
  dependsOn: "depends dependency dependencies prerequisites requires",
  holdoutId: "holdout",
  killSwitch: "kill killed",
  enabled: "on off active disabled disable paused state status value to",
  archived: "is_archived",
  environment: "env",
  service: "app application",
  instance: PROCESS,
  except: "exclude excluded exclusions exceptions exclude_loggers except_loggers skip ignore without",
  durationSeconds: LENGTH,
  expiresAt: `${END} ${LENGTH}`,
  startsAt:
    "at start start_time start_date when time date run_at execute_at scheduled_at scheduled_for delay",
  wait: "after delay duration",
  kinds: "events event_types types topics resources filters flags",
  role: "scopes permissions access read_only",
  graceSeconds: "grace grace_period grace_period_seconds grace_ms grace_minutes grace_hours",
  protected: `protection approval approvals approvers reviewers require_approval requires_approval
    required_approvals approval_required needs_approval min_approvals approval_settings locked`,
});

/** Wherever they stand, these ask for less than everyone. */
export const RESTRICTIONS = stems(`${SHARE} ${AUDIENCE} dry_run`);

/**
 * These count as restrictions only in an object that has the field. A flag may name its `service`, but a level
 * cannot.
 */
export const RESTRICTIONS_BESIDE = byField({
  level: `services ${PROCESS} ${PEOPLE} ${END} ${LENGTH} regions zones clusters namespaces shards scope selector
    paths routes requests traces sessions start starts_at`,
  steps: `${END} guard`,
  role: "ips allowed_ips ip_ranges origins allowed_origins projects",
  value: "weight",
});

/** These describe a thing or record its past, and decide nothing. They are in lower case, without separators. */
export const NOTES: ReadonlySet<string> = new Set(
  `id uuid key name displayname title label labels description summary comment comments note notes reason why
  tags owner author ticket issue link links url docs color colour position index meta metadata annotations
  created createdat createdby updated updatedat updatedby modifiedat modifiedby startedby requestedby source
  incident jira`.split(/\s+/),
);

/** Switches, by the value with which they ask for nothing. */
export const IDLE_WHEN_TRUE = stems("enabled enable active on");
export const IDLE_WHEN_FALSE = stems("disabled disable inactive off paused draft kill_switch dry_run");
