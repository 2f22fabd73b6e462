import type { Page } from "@playwright/test";

/** A slow line: the server answers these requests at once, but the page gets the answers only after `release`. */
export async function holdAnswers(page: Page, url: RegExp) {
  let release = () => {};
  let onAnswer = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  const answered = new Promise<void>((resolve) => (onAnswer = resolve));
  let holding = true;
  await page.route(url, async (route) => {
    if (!holding) return route.continue();
    const response = await route.fetch();
    onAnswer();
    await released;
    await route.fulfill({ response });
  });
  return {
    /** Settles once the server has given the first answer. */
    answered,
    release() {
      holding = false;
      release();
    },
  };
}
