"use client";

import { useCallback, useEffect, useRef, useState, type ReactNode } from "react";
import { createPortal } from "react-dom";
import { toast, useSonner } from "sonner";
import { ToastCard } from "./toast-card";
import { useKeyDown } from "./use-key-down";

/**
 * The place in the top bar that is kept free for toasts, so that one never covers or moves a control. Dialogs and
 * sheets begin below it (`--toast-band`). `children` stand there between toasts, and must hold no control.
 */
export function Toaster({ className, children }: { className?: string; children?: ReactNode }): ReactNode {
  const [newest, ...earlier] = useSonner().toasts;
  const [place, setPlace] = useState<{ left: number; width: number }>();
  const region = useRef<HTMLElement>(null);

  const measure = useCallback((slot: HTMLDivElement) => {
    const observer = new ResizeObserver(() => {
      const { left, width } = slot.getBoundingClientRect();
      setPlace({ left, width });
    });
    // Its neighbours can move it without changing its size.
    const bar = slot.parentElement ?? slot;
    for (const part of [bar, ...bar.children]) observer.observe(part);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    // If an earlier toast came back, its Undo would lie where the last one's was just pressed.
    for (const { id, type } of earlier) if (type !== "error") toast.dismiss(id);
  });
  useKeyDown((event) => {
    if (event.altKey && event.code === "KeyT") region.current?.querySelector("li")?.focus();
  });

  const toasts = (
    <section
      ref={region}
      data-toaster
      aria-label="Notifications"
      aria-live="polite"
      style={place}
      className="pointer-events-none fixed top-0.5 z-45 lg:top-1"
    >
      {newest && (
        <ol className="relative mx-auto max-w-xl">
          <ToastCard key={newest.id} shown={newest} errors={earlier.filter(({ type }) => type === "error")} />
        </ol>
      )}
    </section>
  );
  return (
    <div ref={measure} className={className}>
      {children}
      {/* The top bar lies under a dialog's backdrop, and a toast must lie above it. */}
      {place && createPortal(toasts, document.body)}
    </div>
  );
}
