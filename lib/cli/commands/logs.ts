import type { Boost, ConditionInput, Levels, Logger } from "@dimmer/sdk/management";
import { InvalidArgumentError, Option, type Command } from "commander";
import { describeInstant } from "@/lib/base/text/values";
import { normaliseLoggerName } from "@/lib/engine/level";
import { describeSkew, NOTABLE_SKEW_MS } from "@/lib/engine/snapshot/clock-skew";
import { DEFAULT_BOOST_SECONDS } from "@/lib/features/levels/model";
import { parseLevel, parseSeconds } from "./arguments";
import { chosenEnvironments } from "./flags";
import { table } from "./output";
import {
  addGroup,
  addVerb,
  clientFor,
  commentOption,
  environmentOption,
  reporting,
  UsageError,
  type CommonOptions,
  type Output,
  type WriteArguments,
} from "./verb";

function boostTarget({ logger, group }: Boost): string {
  return logger ?? `group ${group}`;
}

/** As it was reported, unless someone has given it a name that commands would not take. */
function loggerName({ id, name }: Logger): string {
  return normaliseLoggerName(name) === id ? name : id;
}

function boostedIn({ service, instance }: Boost): string | null {
  return instance ? `instance ${instance} of ${service}` : service;
}

async function instances(options: CommonOptions & { env?: string; service?: string }): Promise<Output> {
  const client = clientFor(options);
  if (options.env !== undefined) await client.environments.get(options.env);
  const data = await client.instances.list({
    filter: { environment: options.env, service: options.service },
  });
  const clock = (skew: number | null): string =>
    skew == null ? "-" : Math.abs(skew) < NOTABLE_SKEW_MS ? "right" : describeSkew(skew);
  const lines = table(
    ["INSTANCE", "SERVICE", "ENVIRONMENT", "HOST", "SDK", "CLOCK"],
    data.map((item) => [
      item.instance_id,
      item.service,
      item.environment,
      item.hostname ?? "-",
      item.sdk_version,
      clock(item.clock_skew_ms),
    ]),
    "No instance is running.",
  );
  return { data, lines };
}

async function list(options: CommonOptions & { env?: string; search?: string }): Promise<Output> {
  const client = clientFor(options);
  const environments = await chosenEnvironments(client, options.env);
  const filter = { search: options.search };
  const [loggers, groups, running] = await Promise.all([
    client.loggers.list({ filter }),
    client.logGroups.list({ filter }),
    client.boosts.list(),
  ]);
  const boosts = running.filter(({ environment }) => environments.includes(environment));

  const columns = ["BASE", ...environments.map((key) => key.toUpperCase())];
  const levels = (item: Levels): string[] =>
    [item.level, ...environments.map((key) => item.environments[key]?.level)].map((level) => level ?? "-");
  const lines = [
    ...table(
      ["LOGGER", "GROUP", ...columns],
      loggers.map((logger) => [loggerName(logger), logger.group ?? "-", ...levels(logger)]),
      "There are no loggers.",
    ),
    "",
    ...table(
      ["GROUP", "PARENT", ...columns],
      groups.map((group) => [group.id, group.parent_id ?? "-", ...levels(group)]),
      "There are no groups.",
    ),
    "",
    ...table(
      ["BOOST", "ON", "ENVIRONMENT", "LEVEL", "UNTIL", "ONLY IN"],
      boosts.map((boost) => [
        boost.id,
        boostTarget(boost),
        boost.environment,
        boost.level,
        describeInstant(boost.expires_at),
        boostedIn(boost) ?? "-",
      ]),
      "No boost is running.",
    ),
  ];
  return { data: { loggers, groups, boosts }, lines };
}

/** `LOGGER LEVEL`, or `LEVEL` alone after `--group`. */
function readTarget(words: string[], group: string | undefined): { id: string; level: string } {
  const [id, level, ...more] = group === undefined ? words : [group, ...words];
  if (id === undefined || level === undefined || more.length > 0)
    throw new UsageError("Give a logger and a level, or --group KEY and a level.");
  return { id, level };
}

interface SetOptions extends Partial<WriteArguments> {
  group?: string;
  base?: boolean;
}

async function set(words: string[], options: SetOptions): Promise<Output> {
  const { env, base, group, comment } = options;
  const { id, level: word } = readTarget(words, group);
  const level = word.toLowerCase() === "inherit" ? null : parseLevel(word);
  if (env === undefined && !base)
    throw new UsageError(
      "Name an environment with --env, or give --base for the level that all of them share.",
    );

  const client = clientFor(options);
  // Removing a level from a misspelt environment would otherwise look like success.
  if (env !== undefined) await client.environments.get(env);
  const api = group === undefined ? client.loggers : client.logGroups;
  const item = await (env === undefined
    ? api.setLevel(id, level, { comment })
    : api.setEnvironmentLevel(id, env, level, { comment }));
  const subject = `${group === undefined ? "Logger" : "Group"} ${item.id}`;
  const place = env === undefined ? "as its base level" : `in ${env}`;
  return {
    data: item,
    lines: [
      level
        ? `${subject} is set to ${level} ${place}.`
        : `${subject} has nothing set ${place}, and inherits.`,
    ],
  };
}

function parseWhen(text: string, earlier: ConditionInput[] = []): ConditionInput[] {
  const [, attribute, value] = /^\s*([\w.$-]+)\s*=\s*([^=\s].*?)\s*$/.exec(text) ?? [];
  if (!attribute || !value) throw new InvalidArgumentError("Use ATTRIBUTE=VALUE, such as account.key=acme.");
  return [...earlier, { attribute, operator: "eq", value }];
}

/** `a,b` would name one logger that does not exist, and leave neither alone. */
function parseExcept(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",")];
}

interface BoostOptions extends WriteArguments {
  for: number;
  group?: string;
  service?: string;
  instance?: string;
  when?: ConditionInput[];
  except?: string[];
  reason?: string;
}

async function boost(words: string[], options: BoostOptions): Promise<Output> {
  const { env: environment, group, service, instance, when: conditions, except, reason } = options;
  const { id, level } = readTarget(words, group);
  const input = {
    ...(group === undefined ? { logger: id } : { group }),
    environment,
    level: parseLevel(level),
    service,
    instance,
    conditions,
    except,
    reason,
  };
  const started = await clientFor(options).boosts.create({ ...input, duration_seconds: options.for });
  return {
    data: started,
    lines: [
      `Boosted ${boostTarget(started)} to ${started.level} in ${environment}${started.instance ? `, only in ${boostedIn(started)},` : ""} until ${describeInstant(started.expires_at)}.`,
      `To end it sooner: dimmer logs unboost ${started.id}`,
    ],
  };
}

export function registerLogCommands(program: Command): void {
  const logs = addGroup(program, "logs", "List, set and boost log levels.");
  const groupOption = (): Option => new Option("-g, --group <key>", "a group, in place of a logger");

  addVerb(
    logs,
    "list",
    "List loggers and groups with the levels set on them, and running boosts.",
    "logs list --env production",
  )
    .addOption(environmentOption("show this environment only"))
    .option("--search <text>", "only loggers and groups whose name holds this text")
    .action(reporting(list));

  addVerb(
    logs,
    "set <target...>",
    "Set a level until it is changed. The level `inherit` removes the setting.",
    "logs set app.payments ERROR --env production",
    "logs set --group databases WARN --base",
  )
    .usage("(<logger> | --group <key>) <level> (--env <key> | --base) [options]")
    .addOption(groupOption())
    .addOption(environmentOption().conflicts("base"))
    .option("--base", "set the base level, for every environment")
    .addOption(commentOption())
    .action(reporting(set));

  addVerb(
    logs,
    "boost <target...>",
    "Raise a level for a while. It ends by itself.",
    "logs boost --group databases DEBUG --for 15m --env production",
    "logs boost app.payments TRACE --when account.key=acme --env production",
  )
    .usage("(<logger> | --group <key>) <level> --env <key> [options]")
    .addOption(groupOption())
    .addOption(environmentOption().makeOptionMandatory())
    .addOption(
      new Option("--for <time>", "how long, such as 90s, 15m or 2h")
        .argParser(parseSeconds)
        .default(DEFAULT_BOOST_SECONDS, "15m"),
    )
    .option("--service <name>", "only in this service")
    .option("--instance <id>", "only in this instance: its id from `logs instances`, or its host")
    .option("--when <attribute=value>", "only for contexts like this; may be repeated", parseWhen)
    .option(
      "--except <logger>",
      "leave this logger alone; may be repeated, or a list such as a,b",
      parseExcept,
    )
    .option("-m, --reason <text>", "why, for the others who see the boost")
    .action(reporting(boost));

  addVerb(logs, "instances", "List the running instances, to boost one.", "logs instances --env production")
    .addOption(environmentOption("show this environment only"))
    .option("--service <name>", "only this service's")
    .action(reporting(instances));

  addVerb(logs, "unboost <id>", "End a boost now.", "logs unboost ID").action(
    reporting(async (id: string, options: CommonOptions) => {
      await clientFor(options).boosts.delete(id);
      return { data: { id }, lines: ["The boost has ended."] };
    }),
  );
}
