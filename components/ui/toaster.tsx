"use client";

import { useTheme } from "next-themes";
import type { CSSProperties, ReactNode } from "react";
import { Toaster as Sonner } from "sonner";

const COLORS = {
  "--normal-bg": "var(--raised)",
  "--normal-text": "var(--fg)",
  "--normal-border": "var(--line-strong)",
  fontFamily: "inherit",
} as CSSProperties;

export function Toaster(): ReactNode {
  const { resolvedTheme } = useTheme();
  return (
    <Sonner
      theme={resolvedTheme === "dark" ? "dark" : "light"}
      // An open dialog turns off pointer events on the rest of the page.
      className="pointer-events-auto"
      style={COLORS}
      closeButton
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
