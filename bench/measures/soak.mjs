import month from "./month.mjs";
import stalls from "./stalls.mjs";

export default async function measure() {
  await month();
  await stalls();
}
