export type { RequestStatus } from "./status";
