"use client";

import { Check, Ellipsis } from "lucide-react";
import { DropdownMenu as Primitive } from "radix-ui";
import type { ComponentProps, ReactElement, ReactNode } from "react";
import { IconButton } from "./button";
import { cn } from "./cn";
import { FLOATING, MENU_ITEM } from "./styles";

const ITEM = cn(
  MENU_ITEM,
  "data-disabled:pointer-events-none data-disabled:opacity-50 data-highlighted:bg-subtle",
);

export function DropdownMenu({
  trigger,
  className,
  ...props
}: ComponentProps<typeof Primitive.Content> & { trigger: ReactElement }): ReactNode {
  return (
    <Primitive.Root modal={false}>
      <Primitive.Trigger asChild>{trigger}</Primitive.Trigger>
      <Primitive.Portal>
        <Primitive.Content
          align="end"
          sideOffset={4}
          collisionPadding={8}
          className={cn(
            FLOATING,
            "max-h-(--radix-dropdown-menu-content-available-height) max-w-[90vw] min-w-44 overflow-y-auto p-1",
            className,
          )}
          {...props}
        />
      </Primitive.Portal>
    </Primitive.Root>
  );
}

/** A row's further actions, behind a button with three dots. */
export function MoreMenu({ children, ...button }: ComponentProps<typeof IconButton>): ReactNode {
  const trigger = (
    <IconButton size="sm" {...button}>
      <Ellipsis />
    </IconButton>
  );
  return <DropdownMenu trigger={trigger}>{children}</DropdownMenu>;
}

export function MenuItem({
  danger,
  className,
  ...props
}: ComponentProps<typeof Primitive.Item> & { danger?: boolean }): ReactNode {
  return (
    <Primitive.Item
      className={cn(ITEM, danger ? "text-danger" : "[&>svg]:text-muted", className)}
      {...props}
    />
  );
}

export const MenuRadioGroup = Primitive.RadioGroup;

export function MenuRadioItem({
  children,
  className,
  ...props
}: ComponentProps<typeof Primitive.RadioItem>): ReactNode {
  return (
    <Primitive.RadioItem className={cn(ITEM, "[&>svg]:text-muted", className)} {...props}>
      {children}
      <Primitive.ItemIndicator className="ml-auto pl-3">
        <Check aria-hidden className="size-4" />
      </Primitive.ItemIndicator>
    </Primitive.RadioItem>
  );
}

export function MenuLabel({ children }: { children: ReactNode }): ReactNode {
  return <Primitive.Label className="px-2 py-1.5 text-xs text-muted">{children}</Primitive.Label>;
}

export function MenuSeparator(): ReactNode {
  return <Primitive.Separator className="-mx-1 my-1 border-t" />;
}
