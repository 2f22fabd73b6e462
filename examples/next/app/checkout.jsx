"use client";

import { useFlagDetails } from "@dimmer/sdk/react";

export function Checkout() {
  const { value, variantKey, reason } = useFlagDetails("new-checkout", false);
  return <p>{`In the browser: ${value} (${variantKey}, ${reason})`}</p>;
}
