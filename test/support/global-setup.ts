import type { TestProject } from "vitest/node";
import { buildServer } from "@/scripts/build-steps.mjs";
import { databaseTemplate } from "./data-directory";
import { clusterTemplate, hasPostgres } from "./postgres";
import { buildRelease } from "./released";

/** Each step does nothing while its result is current. */
export default async function setup(project: TestProject) {
  await buildServer();
  project.onTestsRerun(buildServer);
  buildRelease();
  await Promise.all([databaseTemplate(), hasPostgres && clusterTemplate()]);
}
