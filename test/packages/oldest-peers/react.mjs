// Hydrates what the server rendered, and prints what the hooks give whenever it changes.
import { createClient } from "@dimmer/sdk";
import { DimmerProvider, useFeatureFlag, useFlagDetails } from "@dimmer/sdk/react";
import { JSDOM } from "jsdom";
import { createElement, useEffect, version } from "react";
import { renderToString } from "react-dom/server";

const { FLAG, DIMMER_URL: url, DIMMER_CLIENT_KEY: clientKey } = process.env;

function Flag() {
  const details = useFlagDetails(FLAG, false);
  const on = useFeatureFlag(FLAG, false);
  const missing = useFlagDetails("missing", 7);
  const mistyped = useFlagDetails(FLAG, "text");
  useEffect(
    () => console.log(JSON.stringify({ on, details, missing, mistyped })),
    [on, details, missing, mistyped],
  );
  return details.reason;
}

const dimmer = createClient();
await dimmer.initialize();
const page = createElement(
  DimmerProvider,
  { url, clientKey, initialDetails: dimmer.browserFlagDetails() },
  createElement(Flag),
);
const html = renderToString(page);
console.log(JSON.stringify({ major: Number.parseInt(version), html }));

const { window } = new JSDOM(`<main>${html}</main>`, { pretendToBeVisual: true });
Object.assign(globalThis, { window, document: window.document });
globalThis.navigator ??= window.navigator;
const { hydrateRoot } = await import("react-dom/client");
hydrateRoot(window.document.querySelector("main"), page);
// jsdom has no EventSource, so the page is told to look again as a browser would on coming back online.
setInterval(() => window.dispatchEvent(new window.Event("online")), 50);
