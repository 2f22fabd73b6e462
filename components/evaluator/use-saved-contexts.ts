"use client";

import { useMemo, useSyncExternalStore } from "react";
import { z } from "zod";
import { isRecord, type Context } from "@/lib/core/json";

const STORAGE_KEY = "dimmer.saved-contexts";

const savedSchema = z.array(z.object({ name: z.string(), context: z.custom<Context>(isRecord) }));
export type SavedContext = z.output<typeof savedSchema>[number];

function subscribe(onChange: () => void): () => void {
  addEventListener("storage", onChange);
  return () => removeEventListener("storage", onChange);
}

function readStorage(): string {
  try {
    return localStorage.getItem(STORAGE_KEY) ?? "";
  } catch {
    return "";
  }
}

function parse(text: string): SavedContext[] {
  try {
    return savedSchema.parse(JSON.parse(text));
  } catch {
    return [];
  }
}

/** Throws where the browser's storage is full or turned off. */
function store(saved: SavedContext[]): void {
  localStorage.setItem(STORAGE_KEY, JSON.stringify(saved));
  // The browser tells only the other tabs.
  dispatchEvent(new Event("storage"));
}

interface SavedContexts {
  saved: SavedContext[];
  /** Replaces one of the same name. */
  save(name: string, context: Context): void;
  forget(name: string): void;
}

/** The contexts that were saved in this browser. */
export function useSavedContexts(): SavedContexts {
  const text = useSyncExternalStore(subscribe, readStorage, () => "");
  const saved = useMemo(() => parse(text), [text]);
  const without = (name: string): SavedContext[] => saved.filter((other) => other.name !== name);
  return {
    saved,
    save: (name, context) => store([{ name, context }, ...without(name)]),
    forget: (name) => store(without(name)),
  };
}
