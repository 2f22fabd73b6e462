import { invalid } from "./errors";
import { isRecord } from "./json";

/** React refuses a server action's argument once one list in it holds a million characters. */
const LONGEST_UNPACKED = 500_000;

/** Sends a large input, such as 100,000 ids, as one text. Types do not show this: `unpack` undoes it. */
export function pack<Input>(input: Input): Input {
  const packedJson = JSON.stringify(input ?? null);
  return packedJson.length > LONGEST_UNPACKED ? ({ packedJson } as Input) : input;
}

export function unpack<Input>(input: Input): Input {
  if (!isRecord(input) || typeof input.packedJson !== "string") return input;
  try {
    return JSON.parse(input.packedJson) as Input;
  } catch {
    throw invalid([], "The input is not valid JSON.");
  }
}
