import { FEATURES } from "@/lib/features";
import { apiOf } from "@/lib/http/feature";

export const { routes: ROUTES, resources: RESOURCES, upgrades: UPGRADES } = apiOf(FEATURES);
