"use client";

export { useFeatureFlag, useFeatureFlags, useFlagStatus } from "./hooks";
export { DimmerProvider, type DimmerProviderProps } from "./provider";
export type { FlagStatus } from "./store";
