export { feltIn } from "./reach";
export type { RequestStatus } from "./status";
