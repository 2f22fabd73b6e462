import type { Page } from "@playwright/test";
import { ADMIN } from "@/test/support/process";
import { test as base, expect } from "./fixtures";
import { expectLive } from "./steps";

/** `visit` opens an address in a browser of its own, as nobody. An uncaught error or a CSP violation in it fails the test. */
export const test = base.extend<{ visit: (url: string) => Promise<Page> }>({
  async visit({ browser }, provide) {
    const pages: Page[] = [];
    const problems: string[] = [];
    await provide(async (url) => {
      const context = await browser.newContext({ ignoreHTTPSErrors: true });
      await context.exposeFunction("reportViolation", (violation: string) => problems.push(violation));
      await context.addInitScript(() =>
        addEventListener("securitypolicyviolation", ({ violatedDirective, blockedURI, sourceFile }) =>
          (window as any).reportViolation(`${violatedDirective} refused ${blockedURI} in ${sourceFile}`),
        ),
      );
      const page = await context.newPage();
      pages.push(page.on("pageerror", (error) => problems.push(error.message)));
      await page.goto(url);
      return page;
    });
    await Promise.all(pages.map((page) => page.context().close()));
    expect(problems).toEqual([]);
  },
  // A test may start a server of its own, and then needs no other.
  baseURL: undefined,
});

export async function submitSignIn(page: Page, { email, password } = ADMIN) {
  // Any earlier, the browser would post the form itself, which kill-and-boost.spec.ts tests.
  await expect(page.locator("form")).toHaveAttribute("novalidate");
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await page.getByRole("button", { name: "Sign in" }).click();
}

export async function expectSignedIn(page: Page) {
  await expect(page.getByRole("button", { name: "Account menu" })).toBeVisible();
  await expectLive(page);
}
