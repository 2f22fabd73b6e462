import { declarationOf, kindNames, type Configuration, type Kind, type Kinds } from "./configuration";

/** A document that names another, and where. */
export interface Referrer {
  kind: Kind;
  key: string;
  environment: string | null;
}

export type UsageFinder = (kind: Kind, key: string, part?: string) => Referrer[];

/** Reads a whole configuration once, and then answers what names a document, or one of its parts. */
export function indexReferrers(configuration: Configuration): UsageFinder {
  const steps = indexingSteps(configuration);
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** `indexReferrers`, a document at a time. */
export function* indexingSteps(configuration: Configuration): Generator<void, UsageFinder> {
  const index = new Map<string, (Referrer & { part?: string })[]>();
  for (const kind of kindNames(configuration.kinds)) {
    for (const document of configuration[kind].values()) {
      for (const reference of declarationOf(configuration.kinds, kind).references(document)) {
        if (reference.ownUse) continue;
        const target = `${reference.kind} ${reference.key}`;
        const referrers = index.get(target) ?? [];
        referrers.push({
          kind,
          key: document.key,
          environment: reference.environment ?? null,
          part: reference.part,
        });
        index.set(target, referrers);
      }
      yield;
    }
  }
  return (kind, key, part) => {
    const referrers = (index.get(`${kind} ${key}`) ?? []).filter(
      (referrer) => part === undefined || referrer.part === part,
    );
    return [
      ...new Map(referrers.map(({ part: _, ...referrer }) => [JSON.stringify(referrer), referrer])).values(),
    ];
  };
}

const USAGES_NAMED = 5;

/** `flag "a" in production, segment "b"` */
export function describeUsages(kinds: Kinds, referrers: readonly Referrer[]): string {
  const named = referrers
    .slice(0, USAGES_NAMED)
    .map(
      ({ kind, key, environment }) =>
        (kinds[kind].unnamed ? `a ${kind}` : `${kind} "${key}"`) + (environment ? ` in ${environment}` : ""),
    );
  return (
    named.join(", ") + (referrers.length > USAGES_NAMED ? ` and ${referrers.length - USAGES_NAMED} more` : "")
  );
}
