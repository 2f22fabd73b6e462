import type { Configuration, Edit } from "@/lib/kernel/model/configuration";
import { mapPaced } from "@/lib/kernel/pacer";
import { attributesRead } from "../model/warnings/attributes-read";
import { ruleSetsOf, type RuleSet } from "../model/warnings/rule-sets";

/** By attribute, the documents whose rules read it. */
type Readers = Map<string, Set<string>>;

const readersByConfiguration = new WeakMap<Configuration, Promise<Readers>>();

async function indexReaders(configuration: Configuration): Promise<Readers> {
  const readers: Readers = new Map();
  for (const kind of ["flag", "segment", "logger", "group"] as const)
    await mapPaced<{ key: string }, unknown>(configuration[kind].values(), (after) => {
      const sets = ruleSetsOf({ kind, key: after.key, before: null, after } as Edit);
      for (const { attribute } of sets.flatMap(({ rules }) => rules).flatMap(attributesRead))
        readers.set(attribute, (readers.get(attribute) ?? new Set()).add(`${kind} ${after.key}`));
    });
  return readers;
}

export async function isReadElsewhere(
  configuration: Configuration,
  attribute: string,
  { kind, key }: RuleSet,
): Promise<boolean> {
  const readers = readersByConfiguration.get(configuration) ?? indexReaders(configuration);
  readersByConfiguration.set(configuration, readers);
  const found = (await readers).get(attribute);
  return found !== undefined && found.size > Number(found.has(`${kind} ${key}`));
}
