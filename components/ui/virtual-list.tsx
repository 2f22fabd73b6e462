"use client";

import { useWindowVirtualizer } from "@tanstack/react-virtual";
import { useCallback, useState, type ReactNode } from "react";
import { cn } from "./cn";

interface VirtualListProps<T> {
  "aria-label": string;
  items: readonly T[];
  itemKey: (item: T) => string;
  /** A guess in pixels: each row is measured once it is drawn. */
  rowHeight?: number;
  className?: string;
  children: (item: T, index: number) => ReactNode;
}

/** What the server draws, before the window's size is known. */
const FIRST_VIEW = { width: 1024, height: 900 };

/** A list that scrolls with the page and draws only the rows in view. */
export function VirtualList<T>({
  "aria-label": label,
  items,
  itemKey,
  rowHeight = 48,
  className,
  children,
}: VirtualListProps<T>): ReactNode {
  const [top, setTop] = useState(0);
  const trackTop = useCallback((list: HTMLUListElement) => {
    const observer = new ResizeObserver(() => setTop(list.getBoundingClientRect().top + scrollY));
    observer.observe(document.body);
    return () => observer.disconnect();
  }, []);
  const virtualizer = useWindowVirtualizer({
    count: items.length,
    estimateSize: () => rowHeight,
    overscan: 10,
    scrollMargin: top,
    initialRect: FIRST_VIEW,
    initialOffset: 0,
  });
  const rows = virtualizer.getVirtualItems();
  const paddingTop = (rows[0]?.start ?? top) - top;
  const paddingBottom = virtualizer.getTotalSize() - ((rows.at(-1)?.end ?? top) - top);

  return (
    <ul
      ref={trackTop}
      aria-label={label}
      style={{ paddingTop, paddingBottom }}
      className={cn("divide-y [overflow-anchor:none]", className)}
    >
      {rows.map(({ index }) => {
        const item = items[index] as T;
        return (
          <li
            key={itemKey(item)}
            ref={virtualizer.measureElement}
            data-index={index}
            aria-posinset={index + 1}
            aria-setsize={items.length}
          >
            {children(item, index)}
          </li>
        );
      })}
    </ul>
  );
}
