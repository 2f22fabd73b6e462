import type { CapabilityApi } from "../http/capability";

// PLACEHOLDER
export const keysApi: CapabilityApi = {};
