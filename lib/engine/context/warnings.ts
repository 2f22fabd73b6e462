/** A problem with a context that evaluation can notice, but cannot correct. */
export type WarningKind = keyof typeof WORDING;

/** The attribute that a warning is about, or all those that were tried. Empty for the whole context. */
export type WarningSubject = string | readonly string[];

export type WarningListener = (kind: WarningKind, subject: WarningSubject) => void;

const NO_MATCH = "so a condition on it does not match, negated or not";

// No message quotes a value, because messages go to logs and each distinct one is logged once.
const WORDING = {
  list: () =>
    'The context is a list, so no rule can read it. Pass one object, such as {"user": {"key": "u1"}, "account": {"key": "a1"}}.',
  not_a_context: () =>
    'The context is not an object, so it counts as empty. Pass one such as {"user": {"key": "u1"}}.',
  unreadable: () =>
    "A rule needs a part of the context that cannot be read: a promise, a list in place of the context, or a getter or toJSON that throws.",
  no_id: (attribute) => `The context has no id in ${attribute}, so a percentage or a split cannot place it.`,
  rounded: (attribute) =>
    `${attribute} is a number past 2^53, which has lost its last digits. Pass it as text or a BigInt.`,
  rounded_in_rule: (attribute) =>
    `A condition on ${attribute} holds a number past 2^53 that lost its last digits when it was saved. Enter the id again.`,
  seconds: (attribute) =>
    `${attribute} looks like seconds since 1970, but a time is in milliseconds. Multiply it by 1000.`,
  not_a_time: (attribute) =>
    `${attribute} is not a time that can be read in one way only, ${NO_MATCH}. Use a form such as 2030-06-13T11:55:00Z, or milliseconds since 1970.`,
  not_a_version: (attribute) => `${attribute} is not a version such as 1.10.0, ${NO_MATCH}.`,
  not_a_number: (attribute) => `${attribute} is not a number such as 42 or 0.5, ${NO_MATCH}.`,
  not_an_address: (attribute) => `${attribute} is not one IP address, ${NO_MATCH}.`,
  not_a_scalar: (attribute) => `${attribute} is not text, a number, true or false, ${NO_MATCH}.`,
} satisfies Record<string, (attribute: string) => string>;

export function describeWarning(kind: WarningKind, subject: WarningSubject): string {
  return WORDING[kind](typeof subject === "string" ? subject : subject.join(" or "));
}

/** Collects the warnings of one evaluation, each once. */
export function collectWarnings(into: string[]): WarningListener {
  return (kind, subject) => {
    const warning = describeWarning(kind, subject);
    if (!into.includes(warning)) into.push(warning);
  };
}
