import { defineService } from "@/lib/server/runtime/runtime";
import type { Route } from "./route";

/** How many requests each route has answered, by status. */
export const requestCounts = defineService("request-counts", () => new Map<Route, Map<number, number>>());
