"use client";

export type { BrowserFlagDetails } from "../internal/browser/details";
export { useFeatureFlag, useFeatureFlags, useFlagDetails, useFlagStatus } from "./hooks";
export { DimmerProvider, type DimmerProviderProps } from "./provider";
export type { FlagStatus } from "./store";
