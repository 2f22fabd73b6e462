import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import type { Filter } from "./history-query";

export function ExportButton({ filter }: { filter: Filter }): ReactNode {
  return (
    <Button asChild>
      <a download href={`/audit/export?${new URLSearchParams(filter)}`}>
        <Download />
        Export CSV
      </a>
    </Button>
  );
}
