export type { ImportReport } from "../../../lib/core/transfer/report";
export type { ImportNote } from "../../../lib/core/transfer/types";
export { createManagementClient, type ManagementClient } from "./client";
export type { ListOptions, WriteOptions } from "./collection";
export { ApprovalPendingError, ManagementError, type ManagementErrorCode, type Problem } from "./errors";
export type { FlagResult } from "./flags";
export type { ManagementOptions } from "./http";
export type * from "./resources";
