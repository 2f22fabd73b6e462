import { DimmerError, type Path } from "@/lib/base/errors";
import { capitalise } from "@/lib/base/text/format";
import {
  declarationOf,
  type Configuration,
  type Documents,
  type Edit,
  type Kind,
  type Kinds,
} from "./configuration";
import { isArchived } from "./documents";
import type { Reference } from "./kind";
import { describeUsages, indexingSteps, type Referrer, type UsageFinder } from "./references";

type Document = Documents[Kind];

/** `details` names the document, for callers that write several at once. */
function refuse({ kind, key }: Edit, path: Path, message: string): never {
  throw new DimmerError("invalid", message, { issues: [{ path, message }], details: { kind, key } });
}

function partsOf(kinds: Kinds, kind: Kind, document: Document | null): string[] {
  return (document && declarationOf(kinds, kind).parts?.keys(document)) ?? [];
}

function checkTargetsExist(configuration: Configuration, edit: Edit, document: Document): void {
  const { kinds } = configuration;
  const { references, unnamed } = declarationOf(kinds, edit.kind);
  for (const { kind, key, part, ownUse, path } of references(document)) {
    const target = configuration[kind].get(key);
    if (!target) {
      const user = unnamed ? `the ${edit.kind}` : `${edit.kind} "${edit.key}"`;
      refuse(edit, path, `There is no ${kind} "${key}", which ${user} names.`);
    }
    if (isArchived(kinds, kind, target) && !isArchived(kinds, edit.kind, document))
      refuse(edit, path, `${capitalise(kind)} "${key}" is archived: restore it first.`);
    if (part === undefined || partsOf(kinds, kind, target).includes(part)) continue;
    const noun = kinds[kind].parts?.noun ?? "part";
    if (ownUse && partsOf(kinds, kind, edit.before).includes(part))
      refuse(edit, path, `${capitalise(noun)} "${part}" cannot be removed: ${ownUse}.`);
    refuse(edit, path, `${capitalise(kind)} "${key}" has no ${noun} "${part}".`);
  }
}

/** A reference, with the documents at its ends. */
interface Link {
  from: Document;
  to: Document;
  reference: Reference;
}

function linksOf(configuration: Configuration, kind: Kind, from: Document): Link[] {
  return [...declarationOf(configuration.kinds, kind).references(from)].flatMap((reference) => {
    const to = configuration[reference.kind].get(reference.key);
    return to && !reference.ownUse ? { from, to, reference } : [];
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

function checkUnused(kinds: Kinds, what: string, referrers: Referrer[]): void {
  if (referrers.length === 0) return;
  throw new DimmerError("in_use", `${what}: it is used by ${describeUsages(kinds, referrers)}.`, {
    details: { usages: referrers.slice(0, 100).map((referrer) => ({ ...referrer })) },
  });
}

interface Removal {
  refusal: string;
  part?: string;
  /** The users that can do without it. */
  spares?(user: Referrer): boolean;
}

/** What an edit takes away from those that name the document: all of it, its place among the live ones, or parts. */
function* removalsBy(configuration: Configuration, { kind, key, before, after }: Edit): Generator<Removal> {
  const { kinds } = configuration;
  if (!before) return;
  if (!after) return yield { refusal: `The ${kind} "${key}" cannot be deleted` };
  if (isArchived(kinds, kind, after) && !isArchived(kinds, kind, before))
    yield {
      refusal: `The ${kind} "${key}" cannot be archived`,
      spares: (user) => isArchived(kinds, user.kind, configuration[user.kind].get(user.key)),
    };
  const kept = new Set(partsOf(kinds, kind, after));
  const noun = capitalise(kinds[kind].parts?.noun ?? "part");
  for (const part of partsOf(kinds, kind, before))
    if (!kept.has(part)) yield { refusal: `${noun} "${part}" cannot be removed`, part };
}

/** `checkIntegrity` in short steps, for a caller that has other things to do in between. */
export function* integritySteps(configuration: Configuration, edits: readonly Edit[]): Generator<void> {
  // Only a removal pays for reading every document.
  let referrersOf: UsageFinder | undefined;
  for (const edit of edits) {
    if (edit.after) checkTargetsExist(configuration, edit, edit.after);
    for (const { refusal, part, spares } of removalsBy(configuration, edit)) {
      referrersOf ??= yield* indexingSteps(configuration);
      const users = referrersOf(edit.kind, edit.key, part).filter((user) => !spares?.(user));
      checkUnused(configuration.kinds, refusal, users);
    }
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
