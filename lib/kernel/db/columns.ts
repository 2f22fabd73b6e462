import { customType, timestamp } from "drizzle-orm/pg-core";

/** A point in time, read as a `Date`. */
export const instant = <Name extends string>(name: Name): ReturnType<typeof timestamp<Name, "date">> =>
  timestamp<Name, "date">(name, { withTimezone: true, precision: 3, mode: "date" });

/** `json` rather than `jsonb`, which would reorder the keys of users' JSON values. Holds objects and arrays. */
export const document = customType<{ data: unknown; driverData: unknown }>({
  dataType: () => "json",
  toDriver: (value) => JSON.stringify(value),
});
