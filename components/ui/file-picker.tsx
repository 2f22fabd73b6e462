"use client";

import { Upload } from "lucide-react";
import { useRef, type ComponentProps, type DOMAttributes, type ReactNode } from "react";
import { Button } from "./button";

type OnFile = (file: File | undefined) => void;

/** The props of an element on which a file can be dropped. */
export function fileDropProps(onFile: OnFile): DOMAttributes<HTMLElement> {
  return {
    onDragOver: (event) => event.dataTransfer.types.includes("Files") && event.preventDefault(),
    onDrop(event) {
      if (event.dataTransfer.files.length === 0) return;
      event.preventDefault();
      onFile(event.dataTransfer.files[0]);
    },
  };
}

export function FileButton({
  onFile,
  className,
  ...input
}: ComponentProps<"input"> & { onFile: OnFile }): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button className={className} onClick={() => picker.current?.click()}>
        <Upload /> Choose a file
      </Button>
      <input
        ref={picker}
        type="file"
        hidden
        {...input}
        onChange={({ target }) => {
          onFile(target.files?.[0]);
          // Choosing the same file again, once it is corrected, must read it again.
          target.value = "";
        }}
      />
    </>
  );
}
