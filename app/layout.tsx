import "@fontsource-variable/inter/wght.css";
import "@fontsource-variable/jetbrains-mono/wght.css";
import "./globals.css";
import type { Metadata } from "next";
import { ThemeProvider } from "next-themes";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import manifest from "@/package.json";

export const metadata: Metadata = {
  title: { default: "Dimmer", template: "%s · Dimmer" },
  description: "Feature flags and live log levels.",
  robots: { index: false },
  // A proxy may put `no-referrer` in the header. A plain form then hides its origin, and is refused.
  referrer: "same-origin",
};

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const nonce = (await headers()).get("x-nonce") ?? undefined;
  return (
    // The theme's script sets a class on <html> before React hydrates.
    <html lang="en" data-version={manifest.version} suppressHydrationWarning>
      <body>
        <ThemeProvider attribute="class" nonce={nonce} disableTransitionOnChange>
          {children}
        </ThemeProvider>
      </body>
    </html>
  );
}
