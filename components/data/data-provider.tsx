"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { createContext, use, useState, type ReactNode } from "react";
import { isDimmerError } from "@/lib/base/errors";
import type { Actions } from "./action";
import { actions } from "./send-action";
import { useLiveUpdates, type LiveUpdatesState } from "./use-live-updates";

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
  children: ReactNode;
}

export function DataProvider({ scope, children }: DataProviderProps): ReactNode {
  const [client] = useState(createQueryClient);
  const connection = useLiveUpdates(client);
  return (
    <QueryClientProvider client={client}>
      <ConnectionContext value={connection}>
        <ScopeContext value={scope}>{children}</ScopeContext>
      </ConnectionContext>
    </QueryClientProvider>
  );
}

/** The writes that the dashboard can send. Give one to `useWrite`. */
export function useActions(): Actions {
  return actions;
}

/** The key of the scope that this page shows. */
export function useScope(): string {
  return use(ScopeContext);
}

export function useConnection(): LiveUpdatesState {
  return use(ConnectionContext);
}
