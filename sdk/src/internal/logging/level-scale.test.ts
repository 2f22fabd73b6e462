import fc from "fast-check";
import { expect, it } from "vitest";
import { LEVELS } from "@/lib/engine/level";
import { LevelScale } from "./level-scale";

const LABELS = [
  "trace",
  "verbose",
  "DEBUG",
  "http",
  "info",
  "notice",
  "warn",
  "Warning",
  "error",
  "crit",
  "audit",
];

it("keeps Dimmer's levels in order on any set of levels, so that a boost takes no line away", () => {
  const anySet = fc.oneof(
    fc.subarray(LABELS, { minLength: 1 }),
    fc.shuffledSubarray(LABELS, { minLength: 1 }),
  );
  const property = fc.property(anySet, (labels) => {
    const steps = labels.map((label, severity) => ({ label, severity }));
    const scale = new LevelScale(steps, { label: "off", severity: Infinity });
    const thresholdsOf = (levels: readonly (typeof LEVELS)[number][]) =>
      levels.flatMap((level) => scale.threshold(level)?.severity ?? []);
    expect(thresholdsOf(LEVELS)).toEqual(thresholdsOf(LEVELS).sort((a, b) => a - b || 0));
    for (const { severity } of steps) {
      const boosts = LEVELS.slice(0, LEVELS.indexOf(scale.read(severity)));
      expect(Math.max(...thresholdsOf(boosts))).toBeLessThanOrEqual(severity);
    }
  });
  fc.assert(property, { seed: 13, numRuns: 1_000 });
});
