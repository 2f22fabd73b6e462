import fc from "fast-check";
import { expect, test } from "vitest";
import { sameJson } from "@/lib/base/json";
import { anyContent, anyLevelQuery, FLAG_KEYS, LOGGER_NAMES, SEEDED } from "@/test/engine/arbitraries";
import { engineOf, flag, flagWhen, inSegment, segment, when } from "@/test/engine/builders";
import { COLLECTIONS, type SnapshotChanges, type SnapshotContent } from "../snapshot/snapshot";
import type { Engine, LevelQuery } from "../types";
import { VersionedMap } from "./versioned-map";

/** Some of the changes that would turn `from` into `to`, picked by the bits of `choice`. */
function someChanges(from: SnapshotContent, to: SnapshotContent, choice: number): SnapshotChanges {
  const changes: any = { put: {}, remove: {} };
  let bit = 0;
  const chosen = () => (choice >> (bit++ % 30)) % 2 === 1;
  for (const collection of COLLECTIONS) {
    const kept = new Set(to[collection].map(({ key }) => key));
    changes.put[collection] = to[collection].filter(chosen);
    changes.remove[collection] = from[collection]
      .map(({ key }) => key)
      .filter((key) => !kept.has(key) && chosen());
  }
  return changes;
}

function applyChanges(content: SnapshotContent, { put, remove }: SnapshotChanges): SnapshotContent {
  const next: any = { ...content };
  for (const collection of COLLECTIONS) {
    const gone = [...remove[collection]!, ...put[collection]!.map(({ key }) => key)];
    next[collection] = [...content[collection].filter(({ key }) => !gone.includes(key)), ...put[collection]!];
  }
  return next;
}

function answers(engine: Engine, query: LevelQuery) {
  return {
    content: engine.content(),
    size: engine.flags.size,
    flags: FLAG_KEYS.map((key) => engine.evaluate(key, query.context!)),
    levels: LOGGER_NAMES.map((name) => engine.levelFor(name, query)),
  };
}

test("a patched engine equals a fresh one, names every flag that changed, and leaves its source as it was", () => {
  const steps = fc.array(fc.tuple(anyContent, fc.noBias(fc.nat())), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(anyContent, steps, anyLevelQuery, (content, targets, query) => {
      let engine = engineOf(content);
      for (const [target, choice] of targets) {
        const before = answers(engine, query);
        const changes = someChanges(content, target, choice);
        const { engine: patched, affectedFlags } = engine.patch(changes);
        content = applyChanges(content, changes);
        const after = answers(patched, query);

        expect(after).toEqual(answers(engineOf(content), query));
        expect(answers(engine, query)).toEqual(before);
        const changed = FLAG_KEYS.filter((_, i) => !sameJson(before.flags[i], after.flags[i]));
        expect(changed.filter((key) => !affectedFlags.includes(key))).toEqual([]);
        if (patched.sharesLevelsWith(engine)) expect(after.levels).toEqual(before.levels);
        engine = patched;
      }
    }),
    { ...SEEDED, numRuns: 200 },
  );
});

test("recompiles only the flags that reach the change", () => {
  const engine = engineOf({
    segments: [segment("inner"), segment("outer", inSegment("inner"))],
    flags: [flagWhen("a", inSegment("outer")), flag("b", { dependsOn: "a" }), flag("unrelated")],
  });
  const patched = engine.patch({ put: { segments: [segment("inner", when("x", "is_set"))] }, remove: {} });
  expect(patched.affectedFlags).toEqual(["a", "b"]);
  expect(patched.engine.flags.get("unrelated")).toBe(engine.flags.get("unrelated"));
});

test("a change may leave a flag's rules as they are", () => {
  const gated = flagWhen("a", inSegment("s"));
  const engine = engineOf({
    segments: [segment("s", when("x", "eq", 1))],
    flags: [{ ...gated, enabled: false }],
  });
  const put = { flags: [gated, flag("unknown")].map((whole) => ({ ...whole, rules: "unchanged" as const })) };
  const enabled = engine.patch({ put, remove: {} }).engine;
  expect(enabled.flags.get("a")?.definition).toEqual(gated);
  expect(enabled.evaluate("a", { x: 1 }).reason).toBe("matched_rule");
  expect(enabled.evaluate("unknown", {}).reason).toBe("unsupported");
  expect(enabled.patch({ put: {}, remove: { segments: ["s"] } }).affectedFlags).toEqual(["a"]);
});

test("a change that keeps the rules may still name another flag", () => {
  const engine = engineOf({ flags: [flagWhen("a", when("x", "eq", 1)), flag("b", { enabled: false })] });
  const changed = { ...flag("a", { dependsOn: "b" }), rules: "unchanged" as const };
  const patched = engine.patch({ put: { flags: [changed] }, remove: {} }).engine;
  expect(patched.evaluate("a", { x: 1 }).reason).toBe("dep_unmet");
  expect(patched.patch({ put: {}, remove: { flags: ["b"] } }).affectedFlags).toEqual(["b", "a"]);
});

test("levels outlast a change to flags and segments, unless a level rule names one", () => {
  const loggersWhen = (condition: ReturnType<typeof when>) => [
    {
      key: "app",
      group: null,
      level: null,
      environmentLevel: null,
      rules: [{ conditions: [condition], level: "DEBUG" as const }],
    },
  ];
  const outlasts = (loggers: SnapshotContent["loggers"], put: SnapshotChanges["put"]) => {
    const engine = engineOf({ loggers });
    return engine.patch({ put, remove: {} }).engine.sharesLevelsWith(engine);
  };
  const put = { flags: [flag("a")], segments: [segment("s", when("x", "eq", 1))] };
  expect(outlasts(loggersWhen(when("x", "eq", 1)), put)).toBe(true);
  expect(outlasts(loggersWhen(inSegment("s")), put)).toBe(false);
  expect(outlasts(loggersWhen(when("a", "flag_variant", "on")), put)).toBe(false);
  expect(outlasts([], { loggers: loggersWhen(when("x", "eq", 1)) })).toBe(false);
});

test("every version of a versioned map keeps its own entries, whichever version the next comes from", () => {
  const batch = fc.record({ from: fc.nat(), start: fc.nat(300), count: fc.nat(300), remove: fc.boolean() });
  fc.assert(
    fc.property(fc.array(batch), (batches) => {
      const versions = [{ map: VersionedMap.empty<object>(), model: new Map<string, object>() }];
      for (const { from, start, count, remove } of batches) {
        const source = versions[from % versions.length]!;
        const changes = Array.from(
          { length: count },
          (_, i) => [`k${start + i}`, remove ? undefined : {}] as const,
        );
        const model = new Map(source.model);
        for (const [key, value] of changes) {
          if (value) model.set(key, value);
          else model.delete(key);
        }
        versions.push({ map: source.map.with(changes), model });
      }
      return versions.every(
        ({ map, model }) =>
          map.size === model.size &&
          [...map].length === model.size &&
          [...model].every(([key, value]) => map.get(key) === value),
      );
    }),
    SEEDED,
  );
});
