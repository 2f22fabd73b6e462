import { compareDigits, isRounded } from "../../context/numbers";

/** A variable, or a number in the expression, has lost digits, and one id could be taken for another. */
export class LostDigits extends Error {
  constructor(
    readonly kind: "rounded" | "rounded_in_rule",
    readonly attribute: string,
  ) {
    super();
  }
}

/** An integer past 2^53 that came as JSON or a BigInt is held as text. */
function isLongText(value: unknown): value is string {
  return typeof value === "string" && value.length >= 16 && isRounded(Number(value));
}

export function longTextAsNumber(value: unknown): unknown {
  return isLongText(value) ? Number(value) : value;
}

/**
 * Converts two operands so that the library compares them correctly. It would compare long numbers held as text
 * alphabetically.
 */
export function orderable(a: unknown, b: unknown): unknown[] {
  if (!isLongText(a) && !isLongText(b)) return [a, b];
  return Number(a) === Number(b) ? [compareDigits(a, b), 0] : [longTextAsNumber(a), longTextAsNumber(b)];
}

/**
 * The variables past 2^53 that one run has read. Once rounded, they can still be used for order and arithmetic, but
 * not for equality.
 */
export class LongVariables {
  private paths: Map<number, ConstructorParameters<typeof LostDigits>> | undefined;

  /** @param inRule The numbers past 2^53 in the running expression. */
  constructor(private readonly inRule?: ReadonlySet<number>) {}

  note(path: unknown, value: unknown): void {
    for (const item of Array.isArray(value) ? value : [value]) {
      if (!isRounded(item) && !isLongText(item)) continue;
      const number = Number(item);
      const kind = typeof item === "string" && this.inRule?.has(number) ? "rounded_in_rule" : "rounded";
      if (!(this.paths ??= new Map()).has(number)) this.paths.set(number, [kind, String(path)]);
    }
  }

  /** For an operator that would take a rounded number's digits as text. */
  refuseRounded(operands: unknown[]): void {
    if (!this.paths) return;
    for (const operand of operands.flat()) {
      const source = typeof operand === "number" && this.paths.get(operand);
      if (source) throw new LostDigits(...source);
    }
  }

  /** Throws if `value` could be told from one of `others` only by the digits that were lost. */
  refuseLookalikes(value: unknown, others: unknown[]): void {
    if (!this.paths) return;
    const number = longTextAsNumber(value);
    const alike = others.filter((other) => longTextAsNumber(other) === number);
    if (alike.length > 0) this.refuseRounded([value, alike]);
  }
}
