/** Only a pending request can change. It is `outdated` once what it would change has changed. */
export const REQUEST_STATUSES = ["pending", "approved", "rejected", "withdrawn", "outdated"] as const;
export type RequestStatus = (typeof REQUEST_STATUSES)[number];
