import { sameJson } from "@/lib/base/json";
import { segmentSchema, type Segment } from "@/lib/features/flags/model";
import type { Configuration } from "@/lib/kernel/model/configuration";
import { firstKey, toKey } from "../foreign/keys";
import { Inexact, not, toRuleFields, when, type Alternatives, type Test } from "../foreign/match";
import { info } from "../foreign/target";
import type { ImportNote } from "../types";
import { addressRemarks, translateConstraints, type Excluder } from "./constraints";
import type { UnleashSegment } from "./file";

/** Keeps an imported segment from replacing one of ours that has the same name. */
const PREFIX = "unleash-";

/** Translates Unleash's segments as strategies ask for them. */
export class SegmentTable implements Excluder {
  readonly created = new Map<string, Segment>();
  readonly notes: ImportNote[] = [];
  private readonly matches = new Map<string, Alternatives>();
  private readonly wholeMatches = new Map<string, Alternatives>();

  constructor(
    private readonly segments: readonly UnleashSegment[],
    private readonly configuration: Configuration,
  ) {}

  match(id: string, inOneRule: boolean): Alternatives {
    const match = this.matches.get(id) ?? this.translate(id);
    this.matches.set(id, match);
    if (match.length <= 1 || !inOneRule) return match;
    const whole = this.wholeMatches.get(id) ?? this.translate(id, this);
    this.wholeMatches.set(id, whole);
    return whole;
  }

  excluding(name: string, tests: readonly Test[]): Alternatives {
    const fields = toRuleFields(tests);
    const key = firstKey(PREFIX + toKey(name).toLowerCase(), (candidate) => {
      const taken = this.created.get(candidate) ?? this.configuration.segment.get(candidate);
      return !taken || sameJson(taken.conditions, fields.conditions);
    });
    const parsed = segmentSchema.safeParse({ key, name, ...fields });
    if (!parsed.success) return not([tests]);
    this.created.set(key, parsed.data);
    return when("", "not_in_cohort", key);
  }

  private translate(id: string, excluder?: Excluder): Alternatives {
    const segment = this.segments.find((candidate) => candidate.id === id);
    if (!segment) throw new Inexact(`It uses the segment with the id ${id}, which the file does not hold.`);
    const name = segment.name || `segment ${id}`;
    const stem = toKey(name).toLowerCase();
    if (!segment.constraints) return this.findByName(name, stem);

    const match = translateConstraints(segment.constraints, excluder);
    if (!excluder)
      this.notes.push(
        ...addressRemarks(segment.constraints).map((remark) => info(`The segment "${name}": ${remark}`)),
      );
    const [tests] = match;
    // A segment here is one list of conditions, and an empty one matches nobody. Any other goes into the rules.
    if (match.length !== 1 || !tests?.length) return match;
    const key = firstKey(PREFIX + stem, (candidate) => !this.created.has(candidate));
    const parsed = segmentSchema.safeParse({ key, name, ...toRuleFields(tests) });
    if (!parsed.success) return match;
    this.created.set(key, parsed.data);
    return when("", "in_cohort", key);
  }

  private findByName(name: string, stem: string): Alternatives {
    const key = [PREFIX + stem, stem].find((candidate) => this.configuration.segment.has(candidate));
    if (key === undefined) {
      throw new Inexact(
        `It uses the segment "${name}", whose constraints an Unleash export leaves out. Create a segment with the key "${stem}" and import again, or import a client-features file.`,
      );
    }
    this.notes.push(
      info(`The file only names the segment "${name}". The segment "${key}" here stands for it.`),
    );
    return when("", "in_cohort", key);
  }
}
