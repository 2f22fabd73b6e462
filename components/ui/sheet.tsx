import type { ReactNode } from "react";
import { cn } from "./cn";
import { Modal, type ModalProps } from "./modal";

const SIDES = {
  left: "left-0 w-72 animate-from-left border-r",
  right: "right-0 w-full animate-from-right sm:max-w-xl sm:border-l",
};

/** A dialog that fills one side of the window, below the place for toasts. */
export function Sheet({
  side = "right",
  className,
  ...props
}: ModalProps & { side?: keyof typeof SIDES }): ReactNode {
  return <Modal className={cn("top-(--toast-band) bottom-0 border-t", SIDES[side], className)} {...props} />;
}
