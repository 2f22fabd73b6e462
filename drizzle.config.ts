import { defineConfig } from "drizzle-kit";

export default defineConfig({
  dialect: "postgresql",
  schema: ["./lib/kernel/db/tables.ts", "./lib/features/*/tables.ts"],
  out: "./drizzle",
});
