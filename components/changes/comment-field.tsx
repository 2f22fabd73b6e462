import type { ComponentProps, ReactNode } from "react";
import { LIMITS } from "@/lib/base/limits";
import { Field } from "../ui/field";
import { Input } from "../ui/input";

interface CommentFieldProps extends ComponentProps<typeof Input> {
  value: string;
  onValueChange: (comment: string) => void;
}

/** The reason for a write, for the history. */
export function CommentField({ onValueChange, className, ...props }: CommentFieldProps): ReactNode {
  return (
    <Field label="Comment" optional className={className}>
      <Input
        onChange={(event) => onValueChange(event.target.value)}
        maxLength={LIMITS.commentLength}
        placeholder="Why? It is kept in the history."
        autoComplete="off"
        {...props}
      />
    </Field>
  );
}
