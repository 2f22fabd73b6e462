import type { CapabilityApi } from "../http/capability";

// PLACEHOLDER
export const schedulesApi: CapabilityApi = {};
