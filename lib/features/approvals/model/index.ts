export { affects } from "./reach";
export type { RequestStatus } from "./status";
