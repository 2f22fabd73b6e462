"use client";

import { Check, Copy } from "lucide-react";
import { useEffect, useState, type MouseEvent, type ReactNode } from "react";
import { toast } from "sonner";
import { Button, IconButton, type ButtonProps } from "./button";

const CONFIRMATION_MS = 1500;

/** The clipboard API is missing on plain HTTP, which a self-hosted dashboard may well be on. */
function copyBySelection(text: string, button: HTMLElement): boolean {
  const holder = Object.assign(document.createElement("textarea"), { value: text, className: "sr-only" });
  button.after(holder);
  holder.select();
  const copied = document.execCommand("copy");
  holder.remove();
  button.focus();
  return copied;
}

interface CopyButtonProps extends Omit<ButtonProps, "value"> {
  value: string | (() => string);
  /** The name of the icon-only form. With children it is an ordinary button. */
  label?: string;
}

export function CopyButton({ value, label = "Copy", children, ...props }: CopyButtonProps): ReactNode {
  const [copied, setCopied] = useState(false);
  useEffect(() => {
    if (!copied) return;
    const timer = setTimeout(() => setCopied(false), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [copied]);

  async function copy({ currentTarget }: MouseEvent<HTMLElement>): Promise<void> {
    const text = typeof value === "function" ? value() : value;
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      if (!copyBySelection(text, currentTarget))
        return void toast.error("The browser did not allow copying.");
    }
    setCopied(true);
  }

  const content = (
    <>
      {copied ? <Check className="text-success" /> : <Copy />}
      {children}
      <span aria-live="polite" className="sr-only">
        {copied && "Copied"}
      </span>
    </>
  );
  return children ? (
    <Button onClick={copy} {...props}>
      {content}
    </Button>
  ) : (
    <IconButton label={label} size="sm" onClick={copy} {...props}>
      {content}
    </IconButton>
  );
}
