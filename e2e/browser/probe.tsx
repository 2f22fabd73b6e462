import { DimmerProvider, useFeatureFlag, useFeatureFlags, useFlagStatus } from "@dimmer/sdk/react";
import { OFREPWebProvider } from "@openfeature/ofrep-web-provider";
import { OpenFeature } from "@openfeature/web-sdk";
import { StrictMode, useEffect } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";

// Runs in the browser, and lets a test drive the hooks and OpenFeature's web provider.

const root = createRoot(document.body.appendChild(document.createElement("div")));
const errors: string[] = [];
/** Each distinct object that `useFeatureFlags` has given. */
const results = new Set<unknown>();
const renders = { single: 0 };

function Several({ keys }: { keys: string[] }) {
  const flags = useFeatureFlags(keys);
  useEffect(() => void results.add(flags), [flags]);
  return <output aria-label="Flags">{JSON.stringify(flags)}</output>;
}

function Single({ flagKey }: { flagKey: string }) {
  useFeatureFlag(flagKey);
  renders.single++;
  return null;
}

function Status() {
  return <output aria-label="Status">{useFlagStatus()}</output>;
}

function show({ keys, ...props }: any) {
  flushSync(() =>
    root.render(
      <StrictMode>
        <DimmerProvider {...props} onError={({ message }) => errors.push(message)}>
          <Several keys={keys} />
          <Single flagKey={keys.toSorted()[0]} />
          <Status />
        </DimmerProvider>
      </StrictMode>,
    ),
  );
}

Object.assign(window, { probe: { show, errors, results, renders, OpenFeature, OFREPWebProvider } });
