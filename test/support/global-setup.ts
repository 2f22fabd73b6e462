import { databaseTemplate } from "./data-directory";

export default async function setup() {
  await databaseTemplate();
}
