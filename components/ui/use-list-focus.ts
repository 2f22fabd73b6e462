"use client";

import { useId, useLayoutEffect, useRef } from "react";

const ROWS = ":scope > :is(li, [role=group])";
const FIELD = ":is(input, textarea):read-write";
/** The top bar and a save bar lie over about this much of the window's ends. */
const COVERED_PX = 110;

interface ListFocus {
  /** Props for the element whose children, each an `li` or a group, are the rows. */
  list: { "data-list": string };
  /** Props for the button that adds a row. */
  adder: { "data-adds-to": string };
  /** Call it along with the change that adds or removes the row at this index. */
  follow: (index: number) => void;
}

function focusInView(target: HTMLElement): void {
  if (target.tabIndex < 0) target.tabIndex = -1;
  target.focus({ preventScroll: true });
  const { top } = target.getBoundingClientRect();
  if (top < COVERED_PX || top > innerHeight - COVERED_PX) target.scrollIntoView({ block: "center" });
}

/**
 * Moves the focus to an added row's first field. After a removal it goes to the row that took the place, or to the
 * adding button if no row is left. Other changes of `count`, such as a colleague's, move nothing.
 */
export function useListFocus(count: number): ListFocus {
  const id = useId();
  const wanted = useRef<{ index: number; countBefore: number }>(undefined);

  useLayoutEffect(() => {
    if (!wanted.current) return;
    const { index, countBefore } = wanted.current;
    wanted.current = undefined;
    const rows = document.querySelector(`[data-list="${id}"]`)?.querySelectorAll<HTMLElement>(ROWS);
    const row = rows?.[Math.min(index, rows.length - 1)];
    const field = count > countBefore ? row?.querySelector<HTMLElement>(FIELD) : undefined;
    const target = field ?? row ?? document.querySelector<HTMLElement>(`[data-adds-to="${id}"]`);
    if (target) focusInView(target);
  }, [count, id]);

  return {
    list: { "data-list": id },
    adder: { "data-adds-to": id },
    follow: (index) => void (wanted.current = { index, countBefore: count }),
  };
}
