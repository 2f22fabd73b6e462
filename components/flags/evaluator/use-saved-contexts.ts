"use client";

import { useMemo } from "react";
import { z } from "zod";
import { useStoredText } from "@/components/ui/use-stored-text";
import { isRecord, type Context } from "@/lib/base/json";

const STORAGE_KEY = "dimmer.saved-contexts";

const savedSchema = z.array(z.object({ name: z.string(), context: z.custom<Context>(isRecord) }));
export type SavedContext = z.output<typeof savedSchema>[number];

function parse(text: string): SavedContext[] {
  try {
    return savedSchema.parse(JSON.parse(text));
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
