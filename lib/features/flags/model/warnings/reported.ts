import { stemOf, nearestName } from "@/lib/base/fields/near-name";
import { isRecord, type Context } from "@/lib/base/json";
import { isCredentialName } from "@/lib/engine/context/credentials";
import { isUnreadable } from "@/lib/engine/context/plain-value";
import { unleashPaths } from "@/lib/engine/context/unleash-field";
import type { AttributeRead } from "./attributes-read";

/** Bounds the search for a suggestion where contexts hold maps with ids as their names. */
const MOST_CANDIDATES = 2_000;
/** Each search takes milliseconds, so further attributes get no suggestion. */
const MOST_SEARCHES = 1_000;

/** What services have reported: a sample of contexts, and the attributes of those that send no values. */
export class Reported {
  readonly contexts: Context[] = [];
  /** In how many contexts each attribute with a value stands. */
  private readonly counts = new Map<string, number>();
  private readonly objects = new Set<string>();
  /** Lists, and parts that the SDK could not read: anything may lie under them. */
  private readonly opaque = new Set<string>();
  private readonly withoutValues = new Set<string>();
  private readonly suggestions = new Map<string, string | undefined>();
  private ranked: string[] | undefined;

  constructor(shapes: readonly { attribute: string; type: string }[] = []) {
    for (const { attribute, type } of shapes) {
      this.note(attribute, type === "list");
      this.withoutValues.add(attribute);
    }
  }

  add(context: Context): void {
    this.contexts.push(context);
    this.walk(context, "");
  }

  get isEmpty(): boolean {
    return this.counts.size === 0;
  }

  /** Whether a service sends it, or may send it without ever reporting it. */
  mayBeSent(read: AttributeRead): boolean {
    const { attribute } = read;
    if (isBuiltIn(attribute) || isCredentialName(attribute, "string")) return true;
    return pathsOf(read).some(
      (path) =>
        this.counts.has(path) || this.objects.has(path) || parentsOf(path).some((up) => this.opaque.has(up)),
    );
  }

  /** Whether the sample shows the values that it takes. */
  showsValuesOf(read: AttributeRead): boolean {
    const paths = pathsOf(read);
    return (
      !isBuiltIn(read.attribute) &&
      paths.some((path) => this.counts.has(path)) &&
      !paths.some((path) => this.withoutValues.has(path))
    );
  }

  /** The reported attribute that this one is most likely meant to be. */
  nearest(attribute: string): string | undefined {
    if (!this.suggestions.has(attribute) && this.suggestions.size < MOST_SEARCHES)
      this.suggestions.set(attribute, this.search(attribute));
    return this.suggestions.get(attribute);
  }

  private search(attribute: string): string | undefined {
    const known = (this.ranked ??= [...this.counts]
      .sort(([, a], [, b]) => b - a)
      .slice(0, MOST_CANDIDATES)
      .map(([path]) => path)
      .filter((path) => !isBuiltIn(path)));
    // `account.key` is no misspelling of `user.key`: it is about something else.
    const movable = attribute.includes(".") ? known.filter((path) => !path.includes(".")) : known;
    const near = nearestName(lastStep(attribute), movable.map(lastStep));
    return (
      nearestName(attribute, known) ??
      known.find((path) => path.endsWith(`.${attribute}`)) ??
      known.find((path) => stemOf(path.replace(/\.key$/, "id")) === stemOf(attribute)) ??
      movable.find((path) => lastStep(path) === near)
    );
  }

  private note(path: string, isOpaque: boolean): void {
    const count = this.counts.get(path) ?? 0;
    this.counts.set(path, count + 1);
    if (isOpaque) this.opaque.add(path);
    if (count === 0) for (const parent of parentsOf(path)) this.objects.add(parent);
  }

  private walk(holder: Context, prefix: string): void {
    for (const [name, value] of Object.entries(holder)) {
      const path = prefix + name;
      if (!isRecord(value)) this.note(path, Array.isArray(value));
      else if (isUnreadable(value)) {
        this.note(path, true);
        this.withoutValues.add(path);
      } else {
        this.objects.add(path);
        this.walk(value, `${path}.`);
      }
    }
  }
}

/** The clock, and the service, which the SDK adds. A stored context names only the last service that reported it. */
function isBuiltIn(attribute: string): boolean {
  return attribute.startsWith("$") || attribute === "service.key";
}

function pathsOf({ attribute, lookup }: AttributeRead): string[] {
  return lookup ? unleashPaths(attribute) : [attribute];
}

function parentsOf(path: string): string[] {
  return [...path.matchAll(/\./g)].map(({ index }) => path.slice(0, index));
}

function lastStep(path: string): string {
  return path.slice(path.lastIndexOf(".") + 1);
}
