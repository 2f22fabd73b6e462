import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Button, type ButtonProps } from "@/components/ui/button";
import type { Filter } from "./history-query";

export function ExportButton({ filter, size }: { filter: Filter; size?: ButtonProps["size"] }): ReactNode {
  return (
    <Button asChild size={size}>
      <a download href={`/audit/export?${new URLSearchParams(filter)}`}>
        <Download />
        Export CSV
      </a>
    </Button>
  );
}
