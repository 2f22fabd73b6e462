import { emptyConfiguration, type Kinds } from "@/lib/kernel/model/configuration";
import { ENVIRONMENT_KINDS } from "./environments/model";
import { FLAG_KINDS } from "./flags/model";
import { LEVEL_KINDS } from "./levels/model";

/** The manifests' kinds, in their order, for code that has no runtime: the browser, the job thread and static schemas. */
export const KINDS: Kinds = { ...ENVIRONMENT_KINDS, ...FLAG_KINDS, ...LEVEL_KINDS };

export const EMPTY_CONFIGURATION = emptyConfiguration(KINDS);
