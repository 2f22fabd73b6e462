import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { expectAccessible, ROUTES } from "./support/accessibility";

// A page is scanned by a test that has filled it with data, which also saves loading it again here.
test("each page is scanned by exactly one test", () => {
  const scanned = readdirSync(import.meta.dirname)
    .filter((file) => file.endsWith(".spec.ts"))
    .map((file) => readFileSync(join(import.meta.dirname, file), "utf8"))
    .flatMap((source) => [...source.matchAll(/^ +await expectPageAccessible\(\w+, "(.+)"\);$/gm)])
    .map(([, route]) => route);
  expect(ROUTES).toEqual(expect.arrayContaining(["/", "/flags/[key]", "/sign-in"]));
  expect(scanned.sort()).toEqual(ROUTES.toSorted());
});

test("a scan finds bad markup, and bad contrast in either theme", async ({ page }) => {
  const show = (body: string) =>
    page.setContent(`<!doctype html><html lang="en"><title>Sample</title><body>${body}<script>
      matchMedia("(prefers-color-scheme: dark)").onchange = ({ matches }) =>
        document.documentElement.classList.toggle("dark", matches);
    </script>`);

  await show("<button></button>");
  await expect(expectAccessible(page)).rejects.toThrow(/light.*button-name/s);
  await show("<style>html:not(.dark) p { color: #eee }</style><p>Faint</p>");
  await expect(expectAccessible(page)).rejects.toThrow(/light.*color-contrast/s);
  await show("<style>.dark p { color: #eee }</style><p>Faint</p>");
  await expect(expectAccessible(page)).rejects.toThrow(/dark.*color-contrast/s);
});
