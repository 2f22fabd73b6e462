import { useState } from "react";
import { sameJson } from "@/lib/base/json";

/** The text of a field whose value is parsed from it. It stays as typed (`1.` or `1.50`) while it means `value`. */
export function useTypedText<V>(
  value: V,
  onChange: (value: V) => void,
  parse: (text: string) => V,
  format: (value: V) => string,
): [text: string, setText: (text: string) => void] {
  const [typed, setTyped] = useState<{ text: string; value: V }>();
  function setText(text: string): void {
    const parsed = parse(text);
    setTyped({ text, value: parsed });
    onChange(parsed);
  }
  const current = typed && (Object.is(typed.value, value) || sameJson(typed.value, value));
  return [current ? typed.text : format(value), setText];
}
