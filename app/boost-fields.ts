import { z } from "zod";
import { targetOfText } from "@/components/links/plain-hrefs";
import { invalid } from "@/lib/base/errors";
import { parseInput } from "@/lib/base/schema/parse";
import { listSome } from "@/lib/base/text/format";
import type { Condition } from "@/lib/engine/conditions/condition";
import { findCustomers, getSuggestions } from "@/lib/features/insight";
import { isIdAttribute } from "@/lib/features/insight/model";
import { loadCatalogue } from "@/lib/features/levels";
import { boostInputSchema, loggerMeantBy } from "@/lib/features/levels/model";
import type { Caller } from "@/lib/kernel/write/caller";

// The text of the plain boost form's fields, and what it means.

/** A name without the mark of a group still means the group, unless a logger has it too. */
export async function readTarget(
  { scope }: Caller,
  text: string,
): Promise<{ logger: string } | { group: string }> {
  const { kind, key } = targetOfText(text.trim());
  if (kind === "group") return { group: key };
  const { configuration, names } = await loadCatalogue(scope);
  const isLogger = (): boolean => names().some((name) => `${name}.`.startsWith(`${key}.`));
  return configuration.group.has(key) && !isLogger() ? { group: key } : { logger: loggerMeantBy(key) || key };
}

export async function suggestCustomers(caller: Caller, environment: string): Promise<string[]> {
  return (await getSuggestions(caller, { environment }))
    .filter(({ attribute }) => isIdAttribute(attribute))
    .flatMap(({ attribute, values }) => values.map((value) => `${attribute} = ${value}`));
}

/** `account.key = acme`, or `acme` alone if services have reported it as one kind of id. */
export async function readCustomer(caller: Caller, environment: string, text: string): Promise<Condition[]> {
  const id = text.trim();
  if (id === "") return [];
  const [, attribute, value] = /^(\S+)\s+=\s+(.+)$/.exec(id) ?? /^(\S+\.key)=(.+)$/.exec(id) ?? [];
  if (attribute && value) return [{ attribute, operator: "in", value: [value] }];

  const { customers } = await findCustomers(caller, { environment, search: id });
  const attributes = customers.filter(({ key }) => key === id).map((customer) => customer.attribute);
  const [only, ...others] = attributes;
  if (only && others.length === 0) return [{ attribute: only, operator: "in", value: [id] }];
  throw invalid(
    ["customer"],
    only
      ? `"${id}" could be any of ${listSome(attributes)}. Say which, as in "${only} = ${id}".`
      : `No service has reported "${id}" lately. Say what it is, as in "account.key = ${id}".`,
  );
}

const narrowingSchema = z.strictObject({
  conditions: boostInputSchema.shape.conditions,
  except: boostInputSchema.shape.except,
});

/** The parameter `only`, in which a link narrows the boost. One that cannot be read is refused: leaving it out would widen it. */
export function readNarrowing(json: string | undefined): z.output<typeof narrowingSchema> {
  try {
    return parseInput(narrowingSchema, JSON.parse(json || "{}"));
  } catch {
    throw invalid([], "The conditions in this link cannot be read. It may have been cut short.");
  }
}
