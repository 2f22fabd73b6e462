"use client";

import { useHydrated } from "@/components/ui/use-hydrated";

const LOOPBACK = /^http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

/**
 * The address to put in a command, given the server's own idea of it. Without `DIMMER_URL` that is a loopback address,
 * which is wrong behind a mapped port or from another machine. The address of this page is then known to work.
 */
export function useServerUrl(configured: string): string {
  return useHydrated() && LOOPBACK.test(configured) ? location.origin : configured;
}
