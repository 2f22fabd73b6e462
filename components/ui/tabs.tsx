"use client";

import { Tabs as Primitive } from "radix-ui";
import type { ComponentProps, ReactNode } from "react";
import { capitalise } from "@/lib/base/text/format";
import { cn } from "./cn";
import { useDisabled } from "./readiness";

export const Tabs = Primitive.Root;

export function TabList({ className, ...props }: ComponentProps<typeof Primitive.List>): ReactNode {
  return (
    <Primitive.List
      className={cn("flex flex-wrap gap-x-1 shadow-[inset_0_-1px_var(--line)]", className)}
      {...props}
    />
  );
}

export function Tab({ className, ...props }: ComponentProps<typeof Primitive.Trigger>): ReactNode {
  return (
    <Primitive.Trigger
      className={cn(
        "inline-flex h-10 shrink-0 items-center gap-1.5 border-b-2 border-transparent px-2.5 font-medium text-muted -outline-offset-2 hover:text-fg disabled:pointer-events-none disabled:opacity-50 aria-selected:border-focus aria-selected:text-fg [&_svg]:size-4",
        className,
      )}
      {...props}
      disabled={useDisabled(props.disabled)}
    />
  );
}

/** A strip of tabs, each labelled with its own name. */
export function NamedTabs({ label, names }: { label: string; names: readonly string[] }): ReactNode {
  return (
    <TabList aria-label={label}>
      {names.map((name) => (
        <Tab key={name} value={name}>
          {capitalise(name)}
        </Tab>
      ))}
    </TabList>
  );
}

/** With `forceMount` it keeps its state, such as a draft, while another tab shows. */
export function TabPanel({ className, ...props }: ComponentProps<typeof Primitive.Content>): ReactNode {
  return (
    <Primitive.Content
      className={cn("pt-5 outline-none data-[state=inactive]:hidden", className)}
      {...props}
    />
  );
}
