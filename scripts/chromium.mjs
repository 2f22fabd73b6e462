import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { attempt } from "./run.mjs";

// The headless shell comes first: a full Chromium spends much CPU on a window that nobody sees.
const NAMES = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
];
const INSTALL_COMMAND =
  "apt-get update && (apt-get install -y chromium-headless-shell || apt-get install -y chromium)";
const DOWNLOAD_MS = 5 * 60_000;

/** The path of a Chromium that is installed on this system, if any. */
export function systemChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const candidates = [
    process.env.CHROMIUM_PATH ?? "",
    ...onPath,
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  ];
  return candidates.find((path) => existsSync(path));
}

/** Finds a Chromium for the browser tests: one that is there, else Playwright's download, else the system's package. */
export async function ensureChromium() {
  const { chromium } = await import("@playwright/test");
  if (systemChromium() || existsSync(chromium.executablePath())) return;
  if (attempt("npx", ["playwright", "install", "chromium"], { timeout: DOWNLOAD_MS })) return;
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  if (process.getuid?.() === 0 && attempt("sh", ["-c", INSTALL_COMMAND], { env }) && systemChromium()) return;
  console.error(
    `The browser tests need Chromium. Set CHROMIUM_PATH, or install it:\n  sudo sh -c '${INSTALL_COMMAND}'`,
  );
  process.exit(1);
}
