"use client";

import { ArrowDown, ArrowUp } from "lucide-react";
import { useLayoutEffect, useRef, type ReactNode } from "react";
import { IconButton } from "./button";

interface MoveButtonsProps {
  /** Completes "Move … up". */
  name: string;
  first: boolean;
  last: boolean;
  onMove: (by: -1 | 1) => void;
}

export function MoveButtons({ name, first, last, onMove }: MoveButtonsProps): ReactNode {
  const up = useRef<HTMLButtonElement>(null);
  const down = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    // At an end of the list the pressed button is disabled, and would drop the focus.
    if (first && document.activeElement === up.current) down.current?.focus();
    if (last && document.activeElement === down.current) up.current?.focus();
  }, [first, last]);
  return (
    <>
      <IconButton ref={up} size="sm" label={`Move ${name} up`} disabled={first} onClick={() => onMove(-1)}>
        <ArrowUp />
      </IconButton>
      <IconButton ref={down} size="sm" label={`Move ${name} down`} disabled={last} onClick={() => onMove(1)}>
        <ArrowDown />
      </IconButton>
    </>
  );
}
