import { databaseTemplate } from "./data-directory";
import { buildRelease } from "./released";

export default async function setup() {
  buildRelease();
  await databaseTemplate();
}
