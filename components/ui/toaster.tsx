"use client";

import { useTheme } from "next-themes";
import { useSyncExternalStore, type CSSProperties, type ReactNode } from "react";
import { Toaster as Sonner } from "sonner";

const COLORS = {
  "--normal-bg": "var(--raised)",
  "--normal-text": "var(--fg)",
  "--normal-border": "var(--line-strong)",
  fontFamily: "inherit",
} as CSSProperties;

const BELOW_TOP_BAR = 60;

function onResize(listener: () => void): () => void {
  addEventListener("resize", listener);
  return () => removeEventListener("resize", listener);
}

export function Toaster(): ReactNode {
  const { resolvedTheme } = useTheme();
  // On a phone the bottom belongs to dialogs and save buttons.
  const narrow = useSyncExternalStore(
    onResize,
    () => innerWidth < 640,
    () => false,
  );
  return (
    <Sonner
      theme={resolvedTheme === "dark" ? "dark" : "light"}
      // An open dialog turns off pointer events on the rest of the page.
      className="pointer-events-auto"
      style={COLORS}
      closeButton
      position={narrow ? "top-center" : "bottom-right"}
      offset={{ top: BELOW_TOP_BAR }}
      mobileOffset={{ top: BELOW_TOP_BAR }}
      toastOptions={{
        classNames: {
          description: "text-muted!",
          error: "[&_[data-icon]]:text-danger",
          success: "[&_[data-icon]]:text-success",
        },
      }}
    />
  );
}
