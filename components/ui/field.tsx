"use client";

import { createContext, use, useId, type ReactNode } from "react";
import { Banner } from "./banner";
import { cn } from "./cn";

interface ControlProps {
  id?: string;
  "aria-describedby"?: string;
  "aria-invalid"?: true;
}

const FieldContext = createContext<ControlProps>({});

/** The attributes that tie a control to the label, hint and error of the `Field` around it. */
export function useFieldControl(): ControlProps {
  return use(FieldContext);
}

export interface FieldProps {
  label: ReactNode;
  hint?: ReactNode;
  /** A message, or react-hook-form's error for the field. */
  error?: string | { message?: string } | null;
  optional?: boolean;
  hideLabel?: boolean;
  className?: string;
  children: ReactNode;
}

function messageOf(error: FieldProps["error"]): string | undefined {
  return typeof error === "string" ? error : error?.message;
}

function Notes({ id, hint, error }: Pick<FieldProps, "hint" | "error"> & { id: string }): ReactNode {
  const message = messageOf(error);
  if (!hint && !message) return null;
  return (
    <div id={id} className="flex flex-col gap-1 text-xs">
      {message && (
        <p role="alert" className="wrap-anywhere text-danger">
          {message}
        </p>
      )}
      {hint && <div className="text-muted">{hint}</div>}
    </div>
  );
}

const OPTIONAL = <span className="font-normal text-muted"> (optional)</span>;

/** A label, hint and error around one control. With `inline`, a checkbox or switch stands before its label. */
export function Field({
  label,
  hint,
  error,
  optional,
  hideLabel,
  inline,
  className,
  children,
}: FieldProps & { inline?: boolean }): ReactNode {
  const id = useId();
  const notesId = `${id}-notes`;
  const invalid = Boolean(messageOf(error));
  const control = (
    <FieldContext
      value={{
        id,
        "aria-describedby": hint || invalid ? notesId : undefined,
        "aria-invalid": invalid || undefined,
      }}
    >
      {children}
    </FieldContext>
  );
  return (
    <div className={cn("flex min-w-0 gap-2.5", className)}>
      {inline && <div className="flex h-5 items-center">{control}</div>}
      <div className={cn("flex min-w-0 flex-1 flex-col", inline ? "gap-0.5" : "gap-1.5")}>
        <label htmlFor={id} className={cn("w-fit font-medium", hideLabel && "sr-only")}>
          {label}
          {optional && OPTIONAL}
        </label>
        {!inline && control}
        <Notes id={notesId} hint={hint} error={error} />
      </div>
    </div>
  );
}

/** Like `Field`, around several controls that each have their own `aria-label`. */
export function FieldGroup({
  label,
  hint,
  error,
  optional,
  hideLabel,
  className,
  children,
}: FieldProps): ReactNode {
  const notesId = useId();
  return (
    <fieldset
      aria-describedby={hint || messageOf(error) ? notesId : undefined}
      className={cn("flex min-w-0 flex-col gap-1.5", className)}
    >
      <legend className={cn("mb-1.5 font-medium", hideLabel && "sr-only")}>
        {label}
        {optional && OPTIONAL}
      </legend>
      {children}
      <Notes id={notesId} hint={hint} error={error} />
    </fieldset>
  );
}

/** Why a whole form failed. Shows nothing without an error. */
export function FormError({ error }: Pick<FieldProps, "error">): ReactNode {
  const message = messageOf(error);
  if (!message) return null;
  return (
    <Banner tone="danger" role="alert">
      {message}
    </Banner>
  );
}
