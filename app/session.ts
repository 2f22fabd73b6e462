import { redirect } from "next/navigation";
import { DimmerError } from "@/lib/core/errors";
import type { Caller } from "@/lib/server/write/caller";

/** PLACEHOLDER: the signed-in user, with the role that they have now. Throws `unauthenticated`. */
export async function currentCaller(): Promise<Caller> {
  throw new DimmerError("unauthenticated", "Sign in first.");
}

/** For pages: sends a visitor who is not signed in to the sign-in page. */
export async function requireCaller(): Promise<Caller> {
  return currentCaller().catch(() => redirect("/sign-in"));
}
