import { DimmerError, type Path } from "@/lib/base/errors";
import type { Configuration, Documents, Edit, Kind } from "./configuration";
import {
  describeUsages,
  indexingSteps,
  referencesOf,
  servesOwnVariant,
  type Reference,
  type Usage,
  type UsageFinder,
} from "./references";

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

type Document = Documents[Kind];

/** A reference that evaluation follows. */
interface Link {
  from: Document;
  to: Document;
  reference: Reference;
}

function linksOf(configuration: Configuration, kind: Kind, from: Document): Link[] {
  const kinds = kind === "group" ? ["group"] : ["flag", "segment"];
  return [...referencesOf(kind, from)].flatMap((reference) => {
    const to = configuration[reference.kind].get(reference.key);
    return to && kinds.includes(reference.kind) && !servesOwnVariant(reference)
      ? { from, to, reference }
      : [];
  });
}

/** Tells the cycle from the first edited document on it. */
function refuseCycle(cycle: Link[], edits: readonly Edit[]): void {
  const places = new Map(cycle.map(({ from }, place) => [from, place]));
  for (const edit of edits) {
    const place = edit.after ? places.get(edit.after) : undefined;
    if (place === undefined) continue;
    const told = [...cycle.slice(place), ...cycle.slice(0, place)];
    const trail = [edit.key, ...told.map(({ to }) => to.key)].join(" → ");
    refuse(edit, told[0]?.reference.path ?? [], `This would make a cycle: ${trail}.`);
  }
}

/** One depth-first walk for each environment, shared by all the edits. It does not recurse: a chain may be long. */
function* checkNoCycles(configuration: Configuration, edits: readonly Edit[]): Generator<void> {
  const links = new Map<Document, Link[]>();
  for (const environment of configuration.environment.keys()) {
    const finished = new Set<Document>();
    const open = new Set<Document>();
    const stack: { document: Document; ahead: Link[]; taken?: Link }[] = [];

    const enter = (kind: Kind, document: Document): void => {
      if (finished.has(document)) return;
      const all = links.get(document) ?? linksOf(configuration, kind, document);
      links.set(document, all);
      const ahead = all.filter(({ reference }) => (reference.environment ?? environment) === environment);
      open.add(document);
      stack.push({ document, ahead: ahead.reverse() });
    };

    for (const { kind, after } of edits) {
      yield;
      if (after) enter(kind, after);
      for (let top = stack.at(-1); top; top = stack.at(-1)) {
        const link = (top.taken = top.ahead.pop());
        if (!link) {
          stack.pop();
          open.delete(top.document);
          finished.add(top.document);
        } else if (open.has(link.to)) {
          const cycle = stack.slice(stack.findIndex(({ document }) => document === link.to));
          refuseCycle(
            cycle.flatMap(({ taken }) => taken ?? []),
            edits,
          );
        } else enter(link.reference.kind, link.to);
      }
    }
  }
}

function checkUnused(what: string, usages: Usage[]): void {
  if (usages.length === 0) return;
  throw new DimmerError("in_use", `${what}: it is used by ${describeUsages(usages)}.`, {
    details: { usages: usages.slice(0, 100).map((usage) => ({ ...usage })) },
  });
}

/** The document itself, a flag's place among the live ones, or one of its variants. */
function removesAnything(edit: Edit): boolean {
  if (!edit.before || !edit.after) return edit.before !== null;
  if (edit.kind !== "flag") return false;
  const kept = new Set(edit.after.variants.map(({ key }) => key));
  return (
    (edit.after.archived && !edit.before.archived) || edit.before.variants.some(({ key }) => !kept.has(key))
  );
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

/** `checkIntegrity` in short steps, for a caller that has other things to do in between. */
export function* integritySteps(configuration: Configuration, edits: readonly Edit[]): Generator<void> {
  // Only a removal pays for reading every document.
  let usagesOf: UsageFinder | undefined;
  for (const edit of edits) {
    if (edit.after) checkTargetsExist(configuration, edit, edit.after);
    if (removesAnything(edit))
      checkNothingNeededGoes(configuration, edit, (usagesOf ??= yield* indexingSteps(configuration)));
    yield;
  }
  // An edit's own `after` may be a copy, and the walk goes by identity.
  yield* checkNoCycles(
    configuration,
    edits.map((edit) => ({ ...edit, after: configuration[edit.kind].get(edit.key) ?? null }) as Edit),
  );
}

/** Throws unless `configuration`, which is the state after `edits`, still holds together. */
export function checkIntegrity(configuration: Configuration, edits: readonly Edit[]): void {
  Array.from(integritySteps(configuration, edits));
}
