import { newCheckout } from "../../lib/flags";

export default async function Page() {
  return <p>{`By the Flags SDK: ${await newCheckout()}`}</p>;
}
