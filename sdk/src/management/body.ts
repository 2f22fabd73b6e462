import { ManagementError } from "./errors";

function refuseLost(this: Record<string, unknown>, name: string, value: unknown): unknown {
  const given = this[name];
  const number = given instanceof Date ? given.getTime() : given;
  if (typeof number === "number" && !Number.isFinite(number))
    throw new ManagementError("invalid", `"${name}" is ${String(given)}, which JSON cannot hold.`);
  // Sending writes a BigInt as text.
  return typeof value === "bigint" ? null : value;
}

/** JSON writes NaN and an invalid date as null, which the server would read as "no percentage" or "no end". */
export function checkedBody<Body extends object>(body: Body): Body {
  JSON.stringify(body, refuseLost);
  return body;
}
