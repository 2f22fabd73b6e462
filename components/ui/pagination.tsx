import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { lastPage, type Paged } from "@/lib/base/paging";
import { formatCount } from "@/lib/base/text/format";
import { IconButton } from "./button";

interface PaginationProps extends Omit<Paged<unknown>, "items"> {
  onPageChange: (page: number) => void;
}

/** Shows nothing while one page holds everything. */
export function Pagination({ page, pageSize, total, onPageChange }: PaginationProps): ReactNode {
  const pages = lastPage(total, pageSize);
  if (pages === 1 && page === 1) return null;
  const first = Math.min((page - 1) * pageSize + 1, total);
  const last = Math.min(page * pageSize, total);
  return (
    <nav aria-label="Pages" className="flex items-center justify-end gap-2">
      <p aria-live="polite" className="mr-1 text-xs text-muted tabular-nums">
        {formatCount(first)}–{formatCount(last)} of {formatCount(total)}
      </p>
      <IconButton
        label="Previous page"
        variant="secondary"
        size="sm"
        disabled={page <= 1}
        onClick={() => onPageChange(Math.min(page - 1, pages))}
      >
        <ChevronLeft />
      </IconButton>
      <IconButton
        label="Next page"
        variant="secondary"
        size="sm"
        disabled={page >= pages}
        onClick={() => onPageChange(page + 1)}
      >
        <ChevronRight />
      </IconButton>
    </nav>
  );
}
