import type { ReactNode } from "react";
import { Code } from "../ui/code-block";

/** OpenAPI's descriptions are Markdown, of which ours use only `code`. */
export function Prose({ text = "" }: { text?: string }): ReactNode {
  return text.split("`").map((part, index) => (index % 2 === 1 ? <Code key={index}>{part}</Code> : part));
}
