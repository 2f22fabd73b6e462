import { expect, test } from "vitest";
import { useInstalledSdk } from "./support/installed";

const project = useInstalledSdk({ from: "test/packages/jest" });

test("/testing works under Jest with jsdom", async () => {
  const jest = project.node([
    "node_modules/jest/bin/jest.js",
    "--json",
    "--no-watchman",
    "--cacheDirectory=cache",
  ]);
  expect(await jest.exited, jest.printed.stderr).toBe(0);
  expect(JSON.parse(jest.printed.stdout)).toMatchObject({ numPassedTests: 4, numFailedTests: 0 });
});
