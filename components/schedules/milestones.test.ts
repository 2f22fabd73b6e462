import { expect, test } from "vitest";
import { milestonesOf, type Progress } from "./milestones";

const at = (hour: number) => `2030-06-13T${hour}:00:00.000Z`;
const ramp: Progress = {
  steps: [
    { value: 1, wait: null },
    { value: 10, wait: "PT1H" },
    { value: 100, wait: "PT2H" },
  ],
  status: "active",
  startsAt: at(10),
  appliedAt: [at(12)],
  nextStepAt: at(13),
};
const shown = (changes: Partial<Progress>) =>
  milestonesOf({ ...ramp, ...changes }).map(
    ({ state, time }) => `${state} ${time && new Date(time).getUTCHours()}`,
  );

test("later steps are expected from the next one, not from the planned start", () => {
  expect(shown({})).toEqual(["done 12", "next 13", "later 15"]);
});

test("a schedule that waits for approval counts from its start", () => {
  expect(shown({ status: "awaiting_approval", appliedAt: [], nextStepAt: null })).toEqual([
    "next 10",
    "later 11",
    "later 13",
  ]);
});

test("a paused or failed ramp promises no times", () => {
  expect(shown({ status: "paused", nextStepAt: null })).toEqual(["done 12", "next null", "later null"]);
  expect(shown({ status: "failed", nextStepAt: null })).toEqual(["done 12", "failed null", "dropped null"]);
});
