import type { CapabilityApi } from "../http/capability";

// PLACEHOLDER
export const ofrepApi: CapabilityApi = {};
