/** Announced for anything new about an instance, which every write brings. */
export const SERVICES_TOPIC = "services";

/** Announced only when an instance comes, goes, or catches up after lagging. */
export const DELIVERY_TOPIC = "delivery";
