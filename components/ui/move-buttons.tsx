import { ArrowDown, ArrowUp } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton } from "./button";

interface MoveButtonsProps {
  /** Completes "Move … up". */
  name: string;
  first: boolean;
  last: boolean;
  onMove: (by: -1 | 1) => void;
}

export function MoveButtons({ name, first, last, onMove }: MoveButtonsProps): ReactNode {
  return (
    <>
      <IconButton size="sm" label={`Move ${name} up`} disabled={first} onClick={() => onMove(-1)}>
        <ArrowUp />
      </IconButton>
      <IconButton size="sm" label={`Move ${name} down`} disabled={last} onClick={() => onMove(1)}>
        <ArrowDown />
      </IconButton>
    </>
  );
}
