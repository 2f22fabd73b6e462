"use client";

import { Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import { useViewer } from "../shell/use-viewer";
import { Button } from "../ui/button";
import { useUndo } from "./undo-context";

/** `about` tells this button from the others in a list. */
export function UndoButton({ eventId, about }: { eventId: string; about: string }): ReactNode {
  const undo = useUndo();
  if (!useViewer().canEdit) return null;
  return (
    <Button variant="ghost" size="sm" aria-label={`Undo ${about}`} onClick={() => undo.review(eventId)}>
      <Undo2 />
      Undo
    </Button>
  );
}
