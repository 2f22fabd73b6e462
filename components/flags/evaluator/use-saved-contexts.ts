"use client";

import { useMemo } from "react";
import { useStoredText } from "@/components/ui/use-stored-text";
import { isRecord, type Context } from "@/lib/base/json";

const STORAGE_KEY = "dimmer.saved-contexts";

export interface SavedContext {
  name: string;
  context: Context;
}

function isSaved(item: unknown): item is SavedContext {
  return isRecord(item) && typeof item.name === "string" && isRecord(item.context);
}

function parse(text: string): SavedContext[] {
  try {
    const stored: unknown = JSON.parse(text);
    return Array.isArray(stored) ? stored.filter(isSaved) : [];
  } catch {
    return [];
  }
}

interface SavedContexts {
  saved: SavedContext[];
  /** Replaces one of the same name. Throws where the browser's storage is full or turned off. */
  save(name: string, context: Context): void;
  forget(name: string): void;
}

/** The contexts that were saved in this browser. */
export function useSavedContexts(): SavedContexts {
  const [text, storeText] = useStoredText(STORAGE_KEY);
  const saved = useMemo(() => parse(text ?? ""), [text]);
  const store = (contexts: SavedContext[]): void => storeText(JSON.stringify(contexts));
  const without = (name: string): SavedContext[] => saved.filter((other) => other.name !== name);
  return {
    saved,
    save: (name, context) => store([{ name, context }, ...without(name)]),
    forget: (name) => store(without(name)),
  };
}
