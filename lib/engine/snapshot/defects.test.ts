import fc from "fast-check";
import { expect, test } from "vitest";
import { anyContent, anyLevelQuery, LOGGER_NAMES, SEEDED } from "@/test/engine/arbitraries";
import { boost, engineOf, flag, flagWhen, rule, when } from "@/test/engine/builders";
import { LEVELS } from "../level";

interface Place {
  holder: any;
  name: string;
}

/** Every field and list item, but the insides of what holds any JSON, and the key that the SDK checks beforehand. */
function placesIn(holder: any, depth = 0): Place[] {
  if (typeof holder !== "object" || holder === null) return [];
  return Object.keys(holder).flatMap((name) => {
    if (holder[name] === undefined || (name === "key" && depth === 1)) return [];
    const inner = name === "logic" || name === "value" ? [] : placesIn(holder[name], depth + 1);
    return depth === 0 ? inner : [{ holder, name }, ...inner];
  });
}

const typeOf = (value: unknown) => (Array.isArray(value) ? "list" : value === null ? "null" : typeof value);

/** Gives a place a value of another type. */
function retype({ holder, name }: Place, choice: number) {
  const value = holder[name];
  const asText = JSON.stringify(value);
  let others = [asText, "", "false", 0, 1, true, false, [], [value], {}, { value }];
  others = others.filter((other) => typeOf(other) !== typeOf(value));
  // These would be valid: a name in place of null, a constant as logic, and any scalar or list in a condition.
  if (value === null) others = others.filter((other) => typeof other !== "string");
  if (name === "logic") others = [asText, [value ?? {}]];
  if (name === "value" && "operator" in holder) others = [{}, [[value]], null];
  holder[name] = others[choice % others.length];
}

function misspell({ holder, name }: Place, choice: number) {
  if (Array.isArray(holder)) return;
  const spellings = [
    name.replace(/[A-Z]/g, "_$&").toUpperCase(),
    name.endsWith("s") ? name.slice(0, -1) : `${name}s`,
  ];
  holder[spellings[choice % 2]!] = holder[name];
  Reflect.deleteProperty(holder, name);
}

const corruption = fc.record({
  how: fc.constantFrom("retype", "retype", "misspell"),
  at: fc.nat(),
  choice: fc.nat(),
});

function corrupted(sound: any, collections: string[], { how, at, choice }: any) {
  const content = JSON.parse(JSON.stringify(sound));
  const places = collections.flatMap((collection) => placesIn(content[collection]));
  if (places.length > 0) ({ retype, misspell })[how](places[at % places.length], choice);
  return content;
}

test("with one field corrupted, each flag gives what it gave or its safe value", () => {
  let madeSafe = 0;
  const queries = fc.array(anyLevelQuery, { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(anyContent, fc.array(corruption, { minLength: 10 }), queries, (sound, corruptions, asked) => {
      const before = engineOf(sound);
      for (const each of corruptions) {
        const after = engineOf(corrupted(sound, ["flags", "segments", "holdouts"], each));
        for (const { key } of sound.flags) {
          for (const { context } of asked) {
            const [was, is] = [before.evaluate(key, context), after.evaluate(key, context)];
            if (is.value === was.value) continue;
            expect([is.reason, is.value ?? false]).toEqual([
              expect.stringMatching(/unsupported|disabled|kill_switch|cycle/),
              false,
            ]);
            madeSafe++;
          }
        }
      }
    }),
    { ...SEEDED, numRuns: 150 },
  );
  expect(madeSafe).toBeGreaterThan(100);
});

test("a corrupted boost or level rule applies to nobody new", () => {
  let dropped = 0;
  fc.assert(
    fc.property(
      anyContent,
      fc.array(corruption, { minLength: 10 }),
      anyLevelQuery,
      (sound, corruptions, query) => {
        const before = engineOf(sound);
        const rules = [...sound.loggers, ...sound.groups].flatMap((member) => member.rules);
        for (const each of corruptions) {
          const after = engineOf(corrupted(sound, ["boosts"], each));
          for (const name of LOGGER_NAMES) {
            const [was, is] = [before, after].map((engine) =>
              LEVELS.indexOf(engine.levelFor(name, query).level),
            );
            expect(is).toBeGreaterThanOrEqual(was!);
            dropped += Number(is! > was!);
          }
          const alone = (content: any) =>
            engineOf({
              ...sound,
              boosts: [],
              loggers: [{ key: "root", rules: content.rules.slice(0, 1) } as never],
            });
          const applies = (content: any) => alone(content).levelFor("root", query).source.setting === "rule";
          if (!applies({ rules })) expect(applies(corrupted({ rules }, ["rules"], each))).toBe(false);
        }
      },
    ),
    { ...SEEDED, numRuns: 150 },
  );
  expect(dropped).toBeGreaterThan(50);
});

test("a flag for those who lack a feature stays off when what that feature needs cannot be read", () => {
  const engine = engineOf({
    flags: [
      flag("needed", { rules: [rule({ rolloutPercentage: "100" as never })] }),
      flag("feature", { dependsOn: "needed", rules: [rule()] }),
      flagWhen("fallback", when("feature", "flag_variant", "off")),
    ],
  });
  expect(engine.evaluate("fallback", {})).toMatchObject({ value: false, reason: "unsupported" });
});

test("fields from a newer server are ignored, and a kill is a kill whatever else is wrong", () => {
  const engine = engineOf({
    flags: [
      flag("newer", { experiment: { id: 1 }, rules: [rule({ origin: "api" } as never)] } as never),
      flag("killed", { killSwitch: true, enabled: "yes", rules: 7 } as never),
    ],
    boosts: [boost({ logger: "app", origin: "api" } as never)],
  });
  expect(["newer", "killed"].map((key) => engine.evaluate(key, {}).reason)).toEqual([
    "matched_rule",
    "kill_switch",
  ]);
  expect(engine.levelFor("app").level).toBe("DEBUG");
});
