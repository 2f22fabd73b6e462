import { useEffect, useState } from "react";

const PAUSE_MS = 250;

/** The value as it was when it last stopped changing, for a request that should not follow each key. */
export function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
