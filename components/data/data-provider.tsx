"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { createContext, use, useState, type ReactNode } from "react";
import { isDimmerError } from "@/lib/base/errors";
import type { Actions } from "./action";
import { useLiveUpdates, type LiveUpdatesState } from "./use-live-updates";

const ActionsContext = createContext<Actions | null>(null);
const ScopeContext = createContext("");
const ConnectionContext = createContext<LiveUpdatesState>("connecting");

function createQueryClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      queries: {
        // The server's events say when data is stale; this only covers what changes with the clock.
        staleTime: 30_000,
        retry: (failures, error) => failures < 2 && isDimmerError(error) && error.code === "unavailable",
        networkMode: "always",
      },
      // A write must fail now, not wait for the network and then apply at a time that nobody chose.
      mutations: { networkMode: "always" },
    },
  });
}

interface DataProviderProps {
  scope: string;
  actions: Actions;
  children: ReactNode;
}

export function DataProvider({ scope, actions, children }: DataProviderProps): ReactNode {
  const [client] = useState(createQueryClient);
  const connection = useLiveUpdates(client);
  return (
    <QueryClientProvider client={client}>
      <ActionsContext value={actions}>
        <ConnectionContext value={connection}>
          <ScopeContext value={scope}>{children}</ScopeContext>
        </ConnectionContext>
      </ActionsContext>
    </QueryClientProvider>
  );
}

/** The server actions. The layout hands them down, so that components import nothing from app/. */
export function useActions(): Actions {
  const actions = use(ActionsContext);
  if (!actions) throw new Error("useActions needs a DataProvider.");
  return actions;
}

/** The key of the scope that this page shows. */
export function useScope(): string {
  return use(ScopeContext);
}

export function useConnection(): LiveUpdatesState {
  return use(ConnectionContext);
}
