"use client";

import type { Query, QueryClient } from "@tanstack/react-query";
import { useEffect, useState } from "react";

export type LiveUpdatesState = "connecting" | "live" | "offline";

/** A burst of events costs one round of reads. */
const GATHER_MS = 100;
const REOPEN_MS = 2_000;
const EVERYTHING = "*";

function createRefresher(client: QueryClient): (topic: string) => void {
  const due = new Set<string>();
  let running = false;

  // One round at a time: a steady flow of events would otherwise cancel each slow read before it ended.
  async function run(): Promise<void> {
    running = true;
    while (due.size > 0) {
      await new Promise((resolve) => setTimeout(resolve, GATHER_MS));
      const topics = new Set(due);
      due.clear();
      const concerned = ({ queryKey: [, own], meta }: Query): boolean =>
        [EVERYTHING, own, ...((meta?.topics as string[] | undefined) ?? [])].some((topic) =>
          topics.has(topic as string),
        );
      // Invalidating does not restart a query's first read, whose answer may be older than the event.
      const firstReads = client.getQueryCache().findAll({
        fetchStatus: "fetching",
        predicate: (query) => concerned(query) && query.state.data === undefined,
      });
      await client.invalidateQueries({ predicate: concerned });
      await client.invalidateQueries({ predicate: (query) => firstReads.includes(query) });
    }
    running = false;
  }

  return (topic) => {
    due.add(topic);
    if (!running) void run();
  };
}

/** Refreshes queries as the server's events arrive. */
export function useLiveUpdates(client: QueryClient): LiveUpdatesState {
  const [connection, setConnection] = useState<LiveUpdatesState>("connecting");

  useEffect(() => {
    const refresh = createRefresher(client);
    let source: EventSource | undefined;
    let reopen: ReturnType<typeof setTimeout> | undefined;

    function close(): void {
      clearTimeout(reopen);
      source?.close();
    }

    function open(): void {
      close();
      // A browser allows six HTTP/1.1 connections to a host, so a hidden tab gives its own back.
      if (document.hidden) return;
      source = new EventSource("/api/dashboard/events");
      source.addEventListener("open", () => {
        setConnection("live");
        refresh(EVERYTHING);
      });
      source.addEventListener("change", () => refresh(EVERYTHING));
      source.addEventListener("topic", ({ data }: MessageEvent<string>) => refresh(data));
      source.addEventListener("error", () => {
        setConnection("offline");
        close();
        reopen = setTimeout(open, REOPEN_MS);
      });
    }

    open();
    document.addEventListener("visibilitychange", open);
    return () => {
      document.removeEventListener("visibilitychange", open);
      close();
    };
  }, [client]);

  return connection;
}
