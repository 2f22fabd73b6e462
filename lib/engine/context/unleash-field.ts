import { Attribute } from "./attribute";
import type { EvaluationState } from "./evaluation-state";

/** Where a context that was written for Unleash may hold a field. OpenFeature calls the user's id `targetingKey`. */
export function unleashPaths(field: string): string[] {
  return [field, `properties.${field}`, ...(field === "userId" ? ["targetingKey"] : [])];
}

/** A field as Unleash looks it up: the first of its paths that holds anything. */
export class UnleashField {
  private readonly paths: readonly Attribute[];

  constructor(field: string) {
    this.paths = unleashPaths(field).map((path) => new Attribute(path));
  }

  read(state: EvaluationState): unknown {
    for (const path of this.paths) {
      const value = path.read(state);
      if (value !== undefined && value !== null) return value;
    }
    return undefined;
  }

  readAsHeld(state: EvaluationState): unknown {
    return this.read(state);
  }
}
