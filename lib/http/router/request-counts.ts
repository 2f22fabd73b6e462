import { defineService } from "@/lib/kernel/runtime/runtime";
import type { Route } from "./route";

/** How many requests each route has answered, by status. */
export const requestCounts = defineService("request-counts", () => new Map<Route, Map<number, number>>());
