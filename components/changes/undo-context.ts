"use client";

import { createContext, use } from "react";

export interface Undo {
  /** Shows what undoing an audit event would do, and asks. */
  review(eventId: string): void;
  /** Undoes it at once, and asks only if that deletes something or later changes touched the same thing. */
  now(eventId: string): void;
}

export const UndoContext = createContext<Undo | null>(null);

export function useUndo(): Undo {
  const undo = use(UndoContext);
  if (!undo) throw new Error("useUndo needs the dashboard's shell around it.");
  return undo;
}
