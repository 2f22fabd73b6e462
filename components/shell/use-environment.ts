"use client";

import { useSearchParams } from "next/navigation";
import { createContext, use } from "react";
import type { Environment } from "@/lib/core/schema/environment";
import { confirmLeave } from "../ui/use-unsaved-warning";
import { setUrlParams, urlWith } from "../ui/use-url-state";
import { chooseEnvironment } from "./choose-environment";

export const EnvironmentsContext = createContext<readonly Environment[]>([]);

/** Every environment, in order, kept live. */
export function useEnvironments(): readonly Environment[] {
  return use(EnvironmentsContext);
}

/** The environment that the page is about. */
export function useEnvironment(): Environment {
  const environment = chooseEnvironment(useEnvironments(), useSearchParams().get("env"));
  if (!environment) throw new Error("useEnvironment needs the dashboard's shell around it.");
  return environment;
}

export function switchEnvironment(key: string): void {
  if (confirmLeave(urlWith({ env: key }))) setUrlParams({ env: key });
}
