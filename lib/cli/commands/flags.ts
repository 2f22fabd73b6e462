import type { FeatureFlag, ManagementClient } from "@dimmer/sdk/management";
import type { Command } from "commander";
import type { Context } from "@/lib/base/json";
import { inEvaluationOrder } from "@/lib/engine/flags/rule";
import { describeRule, flagEnvironment } from "@/lib/features/flags/model";
import { parseContext } from "./arguments";
import { table } from "./output";
import {
  addGroup,
  addVerb,
  clientFor,
  commentOption,
  environmentOption,
  reporting,
  type CommonOptions,
  type Output,
  type WriteArguments,
} from "./verb";

function stateIn(flag: FeatureFlag, environment: string): string {
  const { enabled, killSwitch } = flagEnvironment(flag, environment);
  return flag.archived ? "archived" : killSwitch ? "killed" : enabled ? "on" : "off";
}

/** The chosen environment, once the server has confirmed it, or else all. */
export async function chosenEnvironments(
  { environments }: ManagementClient,
  chosen: string | undefined,
): Promise<string[]> {
  return (chosen === undefined ? await environments.list() : [await environments.get(chosen)]).map(
    ({ key }) => key,
  );
}

interface ListOptions extends CommonOptions {
  env?: string;
  tag?: string;
  search?: string;
  archived?: boolean;
}

async function list({ env, tag, search, archived = false, ...common }: ListOptions): Promise<Output> {
  const client = clientFor(common);
  const environments = await chosenEnvironments(client, env);
  const flags = await client.flags.list({ filter: { tag, search, archived } });
  const rows = flags.map((flag) => [
    flag.key,
    flag.flag_type,
    ...environments.map((key) => stateIn(flag, key)),
  ]);
  return {
    data: flags,
    lines: table(
      ["KEY", "TYPE", ...environments.map((key) => key.toUpperCase())],
      rows,
      "There are no such flags.",
    ),
  };
}

function describeEnvironment(flag: FeatureFlag, environment: string): string[] {
  const { dependsOn, holdoutId, rules, defaultVariantKey } = flagEnvironment(flag, environment);
  return [
    "",
    `${environment}: ${stateIn(flag, environment)}`,
    ...(dependsOn ? [`  Depends on ${dependsOn}`] : []),
    ...(holdoutId ? [`  Leaves out the holdout ${holdoutId}`] : []),
    ...inEvaluationOrder(rules).map((rule, index) => `  ${index + 1}. ${describeRule(rule)}`),
    `  Default: ${defaultVariantKey ?? flag.default_variant_key}`,
  ];
}

async function get(key: string, options: CommonOptions & { env?: string }): Promise<Output> {
  const client = clientFor(options);
  const flag = await client.flags.get(key);
  const lines = [
    `${flag.key} (${flag.flag_type})${flag.name === flag.key ? "" : `: ${flag.name}`}`,
    ...(flag.description ? flag.description.split(/\r?\n/).map((line) => `  ${line}`) : []),
    "",
    "Variants",
    ...flag.variants.map(
      ({ key, value }) =>
        `  ${key} = ${JSON.stringify(value)}${key === flag.default_variant_key ? " (the safe value)" : ""}`,
    ),
    ...(await chosenEnvironments(client, options.env)).flatMap((environment) =>
      describeEnvironment(flag, environment),
    ),
  ];
  return { data: flag, lines };
}

/** Says what services now get, which after `on` or `release` is not always what was asked for. */
function describeState(flag: FeatureFlag, environment: string): string {
  const state = stateIn(flag, environment);
  const serves = `everyone gets the safe value, ${flag.default_variant_key}`;
  if (state === "archived") return `${flag.key} is archived: services use their own default.`;
  if (state === "killed") return `${flag.key} is killed in ${environment}: ${serves}, until it is released.`;
  return state === "on"
    ? `${flag.key} is on in ${environment}.`
    : `${flag.key} is off in ${environment}: ${serves}.`;
}

const SWITCHES = [
  ["on", "enable", "Turn a flag on in one environment, so that its rules apply."],
  ["off", "disable", "Turn a flag off in one environment: everyone gets its safe value."],
  ["kill", "kill", "Serve the safe value at once, without approval, until the flag is released."],
  ["release", "release", "Lift a flag's kill switch."],
] as const;

async function evaluate(
  keys: string[],
  options: CommonOptions & { env: string; context?: Context; id?: string },
): Promise<Output> {
  const { env, context, id } = options;
  const results = await clientFor(options).flags.evaluate(env, {
    flag_keys: keys.length > 0 ? keys : undefined,
    context,
    distinct_id: id,
  });
  const missing = Object.values(results).find(({ reason }) => reason === "missing");
  if (missing) throw new Error(`There is no flag "${missing.flag_key}", or it is archived.`);
  const rows = Object.values(results).map((result) => [
    result.flag_key,
    result.variant_key ?? "",
    result.reason,
    result.rule_id ?? "",
    JSON.stringify(result.value),
  ]);
  const warnings = new Set(Object.values(results).flatMap((result) => result.warnings ?? []));
  return {
    data: results,
    lines: [
      ...table(["FLAG", "VARIANT", "REASON", "RULE", "VALUE"], rows, "There are no flags."),
      ...[...warnings].map((warning) => `Warning: ${warning}`),
    ],
  };
}

export function registerFlagCommands(program: Command): void {
  const flags = addGroup(program, "flags", "List, switch and evaluate feature flags.");

  addVerb(flags, "list", "List flags, with their state in each environment.", "flags list --tag payments")
    .addOption(environmentOption("show this environment's column only"))
    .option("--tag <tag>", "only flags with this tag")
    .option("--search <text>", "only flags whose key or name holds this text")
    .option("--archived", "list the archived flags instead")
    .action(reporting(list));

  addVerb(flags, "get <key>", "Show a flag's variants and rules.", "flags get new-checkout --env production")
    .addOption(environmentOption("show this environment only"))
    .action(reporting(get));

  for (const [name, method, description] of SWITCHES) {
    addVerb(flags, `${name} <key>`, description, `flags ${name} new-checkout --env production`)
      .addOption(environmentOption().makeOptionMandatory())
      .addOption(commentOption())
      .action(
        reporting(async (key: string, options: WriteArguments) => {
          const flag = await clientFor(options).flags[method](key, options.env, { comment: options.comment });
          return { data: flag, lines: [describeState(flag, options.env)] };
        }),
      );
  }

  addVerb(
    flags,
    "eval [keys...]",
    "Evaluate the named flags, or all, for one context.",
    `flags eval new-checkout --env production --context '{"user": {"key": "u1"}}'`,
  )
    .addOption(environmentOption().makeOptionMandatory())
    .option("-c, --context <json>", "the context, as a JSON object", parseContext)
    .option("--id <id>", "the distinct id, for percentages")
    .action(reporting(evaluate));
}
