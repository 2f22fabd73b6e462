import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { coalesce } from "./queue";

test("all who ask during a run share the next one, which starts after it", async () => {
  const finishers: (() => void)[] = [];
  const run = coalesce(() => new Promise((resolve) => finishers.push(resolve)));
  const first = run();
  await nextTurn();
  const second = run();
  expect(second).not.toBe(first);
  expect(run()).toBe(second);
  await nextTurn();
  expect(finishers).toHaveLength(1);

  finishers[0]!();
  await nextTurn();
  expect(finishers).toHaveLength(2);
  finishers[1]!();
  await second;
});

test("a run that fails does not stop the next", async () => {
  let runs = 0;
  const run = coalesce(async () => {
    if (++runs === 1) throw new Error("first");
  });
  await expect(run()).rejects.toThrow("first");
  await run();
  expect(runs).toBe(2);
});
