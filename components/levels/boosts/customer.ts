import type { Condition } from "@/lib/engine/conditions/condition";
import type { FoundCustomers } from "@/lib/features/insight";

/** Where ids stand if no service has said. */
const USUAL_ID = "user.key";

export interface CustomerInput {
  text: string;
  /** Set once someone has said which kind of id the text is. */
  attribute?: string;
}

export interface MeantCustomer {
  condition: Condition & { value: string };
  /** Whether a recent context has this id. */
  known: boolean;
  /** Whether the text is no id, but the name of several customers. */
  ambiguous: boolean;
  /** The attributes that the text could be meant for. */
  attributes: string[];
}

/** Who is meant by what was typed: an id, or else the name or address of just one. Null for everyone. */
export function meantCustomer(input: CustomerInput, found: FoundCustomers): MeantCustomer | null {
  const text = input.text.trim();
  if (!text) return null;
  const eligible = found.customers.filter(({ attribute }) => attribute === (input.attribute ?? attribute));
  const alike = eligible.filter(({ key, label }) =>
    [key, label].some((name) => name?.toLowerCase() === text.toLowerCase()),
  );
  const match = eligible.find(({ key }) => key === text) ?? (alike.length === 1 ? alike[0] : undefined);
  const attribute = match?.attribute ?? input.attribute ?? found.attributes[0] ?? USUAL_ID;
  return {
    condition: { attribute, operator: "eq", value: match?.key ?? text },
    known: match !== undefined,
    ambiguous: !match && alike.length > 1,
    attributes: [...new Set([...found.attributes, attribute])],
  };
}
