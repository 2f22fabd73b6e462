import { sameJson } from "@/lib/base/json";
import { capitalise, countOf, formatPercent, truncate } from "@/lib/base/text/format";
import { quote } from "@/lib/base/text/values";
import { describeConditions } from "@/lib/engine/describe/condition";
import {
  conditionChanges,
  logicChange,
  settingChange,
  switchChange,
  textChange,
} from "@/lib/engine/describe/differences";
import { flagChanges, flagContents } from "@/lib/features/flags/model/describe/flag";
import type { Holdout } from "@/lib/features/flags/model/holdout";
import type { Segment } from "@/lib/features/flags/model/segment";
import {
  boostChanges,
  boostContents,
  describeBoost,
  groupChanges,
  loggerChanges,
} from "@/lib/features/levels/model/describe";
import type { Documents, Edit, Kind } from "./configuration";
import type { Environment } from "./environment";

const LONGEST_SUMMARY_CLAUSE = 160;

function labelChanges(before: Segment | Holdout, after: Segment | Holdout): string[] {
  return [
    ...textChange("the name", before.name, after.name),
    ...textChange("the description", before.description, after.description),
  ];
}

function segmentChanges(before: Segment, after: Segment): string[] {
  return [
    ...conditionChanges(before.conditions, after.conditions),
    ...logicChange(before.logic, after.logic),
    ...labelChanges(before, after),
  ];
}

function holdoutChanges(before: Holdout, after: Holdout): string[] {
  return [
    ...settingChange("the share held out", formatPercent(before.percentage), formatPercent(after.percentage)),
    ...settingChange("the sticky attribute", before.stickyBy, after.stickyBy),
    ...labelChanges(before, after),
  ];
}

function environmentChanges(before: Environment, after: Environment): string[] {
  return [
    ...switchChange(
      before.protected,
      after.protected,
      "changes now need approval",
      "changes no longer need approval",
    ),
    ...textChange("the name", before.name, after.name),
    ...settingChange("the colour", before.color, after.color),
    ...settingChange("the position", String(before.position), String(after.position)),
  ];
}

interface Describer<D> {
  changes(before: D, after: D): string[];
  /** What a new document starts with. */
  contents(document: D): string[];
}

const DESCRIBERS: { [K in Kind]: Describer<Documents[K]> } = {
  flag: { changes: flagChanges, contents: flagContents },
  segment: {
    changes: segmentChanges,
    contents: ({ conditions, logic }) => {
      const members = describeConditions(conditions, logic);
      return [members ? `matches if ${members}` : "matches nobody"];
    },
  },
  holdout: {
    changes: holdoutChanges,
    contents: ({ percentage, stickyBy }) => [
      `holds out ${formatPercent(percentage)}${stickyBy ? `, by ${stickyBy}` : ""}`,
    ],
  },
  environment: {
    changes: environmentChanges,
    contents: (environment) => (environment.protected ? ["changes need approval"] : []),
  },
  logger: {
    changes: loggerChanges,
    contents: (logger) => loggerChanges({ ...logger, level: null, environments: {}, group: null }, logger),
  },
  group: {
    changes: groupChanges,
    contents: (group) => groupChanges({ ...group, level: null, environments: {}, parent: null }, group),
  },
  boost: { changes: boostChanges, contents: boostContents },
};

function nameOf({ kind, key, before, after }: Edit): string {
  const document = after ?? before;
  const name = document && "name" in document ? document.name : "";
  return `the ${kind} ${key}${name && name !== key ? ` (${quote(name)})` : ""}`;
}

function clausesOf(edit: Edit): string[] {
  const { before, after } = edit;
  const describer = DESCRIBERS[edit.kind] as Describer<Documents[Kind]>;
  if (before && after) {
    const clauses = describer.changes(before, after);
    if (clauses.length > 0 || sameJson(before, after)) return clauses;
    return ["changed only how it is stored, such as the order of a list"];
  }
  if (edit.kind === "boost") {
    if (edit.after) return [`boosted ${describeBoost(edit.after)}`, ...boostContents(edit.after)];
    if (edit.before) return [`ended the boost of ${describeBoost(edit.before)}`];
  }
  if (after) return [`created ${nameOf(edit)}`, ...describer.contents(after)];
  return before ? [`deleted ${nameOf(edit)}`] : [];
}

/**
 * The difference in plain words, one line for each change, and none only when nothing differs. The lines of a
 * creation or deletion name the document; those of an update leave that to their heading.
 */
export function describeEdit(edit: Edit): string[] {
  return clausesOf(edit).map(capitalise);
}

/** One line that names the document: `Flag new-checkout: turned on in production, and 2 more changes` */
export function summariseEdit(edit: Edit): string {
  const clauses = clausesOf(edit);
  // A logger's document appears with its first setting, which is the news.
  if (edit.kind === "logger" && !edit.before && clauses.length > 1) clauses.shift();
  else if (!edit.before || !edit.after) return capitalise(clauses[0] ?? "nothing changed");

  const boost = edit.kind === "boost" ? edit.before : null;
  const subject = boost ? `Boost of ${describeBoost(boost)}` : `${capitalise(edit.kind)} ${edit.key}`;
  const [first = "nothing changed", ...others] = clauses;
  const more = others.length > 0 ? `, and ${countOf(others.length, "more change")}` : "";
  return `${subject}: ${truncate(first, LONGEST_SUMMARY_CLAUSE)}${more}`;
}
