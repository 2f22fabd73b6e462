import { DimmerError, type Path } from "../errors";
import type { Configuration, Documents, Edit, Kind } from "./configuration";
import {
  describeUsages,
  indexUsages,
  referencesOf,
  servesOwnVariant,
  type Reference,
  type Usage,
} from "./references";

type UsageFinder = ReturnType<typeof indexUsages>;

/** `details` names the document, for callers that write several at once. */
function refuse({ kind, key }: Edit, path: Path, message: string): never {
  throw new DimmerError("invalid", message, { issues: [{ path, message }], details: { kind, key } });
}

function missingVariant(edit: Edit, reference: Reference): string {
  const { key, variant, environment, path } = reference;
  const removed =
    edit.kind === "flag" &&
    servesOwnVariant(reference) &&
    edit.before?.variants.some((old) => old.key === variant);
  if (!removed) return `Flag "${key}" has no variant "${variant}".`;
  const use = !environment
    ? "it is the safe value"
    : path[2] === "rules"
      ? `rule ${Number(path[3]) + 1} in ${environment} serves it`
      : `it is the default in ${environment}`;
  return `Variant "${variant}" cannot be removed: ${use}.`;
}

function checkTargetsExist(configuration: Configuration, edit: Edit, document: Documents[Kind]): void {
  const archived = "archived" in document && document.archived;
  for (const reference of referencesOf(edit.kind, document)) {
    const { kind, key, variant, path } = reference;
    if (!configuration[kind].has(key))
      refuse(
        edit,
        path,
        `There is no ${kind} "${key}", which ${edit.kind === "boost" ? "the boost" : `${edit.kind} "${edit.key}"`} names.`,
      );
    const flag = kind === "flag" ? configuration.flag.get(key) : undefined;
    if (flag?.archived && !archived) refuse(edit, path, `Flag "${key}" is archived: restore it first.`);
    if (flag && variant !== undefined && !flag.variants.some((known) => known.key === variant)) {
      refuse(edit, path, missingVariant(edit, reference));
    }
  }
}

/** The references that evaluation follows from a document, in one environment. */
function followed(configuration: Configuration, kind: Kind, key: string, environment: string): Reference[] {
  const document = configuration[kind].get(key);
  const kinds = kind === "group" ? ["group"] : ["flag", "segment"];
  return [...(document ? referencesOf(kind, document) : [])].filter(
    (reference) =>
      kinds.includes(reference.kind) &&
      !servesOwnVariant(reference) &&
      (reference.environment ?? environment) === environment,
  );
}

function checkNoCycle(configuration: Configuration, edit: Edit, environment: string): void {
  const seen = new Set<string>();
  // Breadth first, so that the error shows the shortest cycle and a long chain needs no stack.
  const queue = followed(configuration, edit.kind, edit.key, environment).map((to) => ({
    to,
    path: to.path,
    trail: edit.key,
  }));
  for (const { to, path, trail } of queue) {
    const walked = `${trail} → ${to.key}`;
    if (to.kind === edit.kind && to.key === edit.key)
      refuse(edit, path, `This would make a cycle: ${walked}.`);
    if (seen.size === seen.add(`${to.kind} ${to.key}`).size) continue;
    for (const next of followed(configuration, to.kind, to.key, environment))
      queue.push({ to: next, path, trail: walked });
  }
}

function checkUnused(what: string, usages: Usage[]): void {
  if (usages.length === 0) return;
  throw new DimmerError("in_use", `${what}: it is used by ${describeUsages(usages)}.`, {
    details: { usages: usages.slice(0, 100).map((usage) => ({ ...usage })) },
  });
}

function checkNothingNeededGoes(configuration: Configuration, edit: Edit, usagesOf: UsageFinder): void {
  if (!edit.before) return;
  if (!edit.after)
    return checkUnused(`The ${edit.kind} "${edit.key}" cannot be deleted`, usagesOf(edit.kind, edit.key));
  if (edit.kind !== "flag") return;
  if (edit.after.archived && !edit.before.archived) {
    const live = usagesOf("flag", edit.key).filter(
      ({ kind, key }) => kind !== "flag" || !configuration.flag.get(key)?.archived,
    );
    checkUnused(`The flag "${edit.key}" cannot be archived`, live);
  }
  const kept = new Set(edit.after.variants.map((variant) => variant.key));
  for (const { key } of edit.before.variants) {
    if (!kept.has(key)) checkUnused(`Variant "${key}" cannot be removed`, usagesOf("flag", edit.key, key));
  }
}

/** Throws unless `configuration`, which is the state after `edits`, still holds together. */
export function checkIntegrity(configuration: Configuration, edits: readonly Edit[]): void {
  // Only a removal pays for reading every document.
  let index: UsageFinder | undefined;
  const usagesOf: UsageFinder = (...target) => (index ??= indexUsages(configuration))(...target);
  for (const edit of edits) {
    if (edit.after) {
      checkTargetsExist(configuration, edit, edit.after);
      for (const environment of configuration.environment.keys())
        checkNoCycle(configuration, edit, environment);
    }
    checkNothingNeededGoes(configuration, edit, usagesOf);
  }
}
