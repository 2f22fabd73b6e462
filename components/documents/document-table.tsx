"use client";

import type { ReactNode } from "react";
import { documentHref } from "@/components/links/hrefs";
import { Link } from "@/components/ui/link";
import { RelativeTime } from "@/components/ui/time";
import { pageOfList } from "@/lib/base/paging";
import { countOf } from "@/lib/base/text/format";
import type { Overview } from "@/lib/kernel/documents/overview";
import type { NamedKind } from "@/lib/kernel/model/configuration";
import { Pagination } from "../ui/pagination";
import { SearchInput } from "../ui/search-input";
import { Table, TBody, Td, Th, THead, Tr } from "../ui/table";
import { usePage } from "../ui/use-page";
import { useUrlState } from "../ui/use-url-state";

interface DocumentTableProps<Row> {
  kind: NamedKind;
  rows: readonly Row[];
  /** The heading of the column that `cell` fills. */
  heading: string;
  cell: (row: Row) => ReactNode;
  /** Stands before the name. */
  mark?: (row: Row) => ReactNode;
  controls?: (row: Row) => ReactNode;
}

const PAGE_SIZE = 100;

export function DocumentTable<Row extends Overview>({
  kind,
  rows,
  heading,
  cell,
  mark,
  controls,
}: DocumentTableProps<Row>): ReactNode {
  const [search, setSearch] = useUrlState("q");
  const [page, setPage] = usePage(search);
  const found = rows.filter(({ key, name }) =>
    `${key}\n${name}`.toLowerCase().includes(search.trim().toLowerCase()),
  );
  const shown = pageOfList(found, { page, pageSize: PAGE_SIZE });
  return (
    <div className="flex flex-col gap-3">
      <SearchInput label={`Search ${kind}s`} value={search} onValueChange={setSearch} />
      <Table aria-label={`${kind}s`}>
        <THead>
          <Th>Name</Th>
          <Th>{heading}</Th>
          <Th className="max-sm:hidden">Used by</Th>
          <Th className="max-md:hidden">Changed</Th>
          {controls && (
            <Th>
              <span className="sr-only">Actions</span>
            </Th>
          )}
        </THead>
        <TBody>
          {shown.items.map((row) => (
            <Tr key={row.key} className="relative">
              <Td className="min-w-32 py-2 wrap-anywhere">
                {mark?.(row)}
                <Link
                  href={documentHref(kind, row.key)}
                  className="rounded-xs font-medium after:absolute after:inset-0"
                >
                  {row.name}
                </Link>
                {row.key !== row.name && <div className="font-mono text-xs text-muted">{row.key}</div>}
              </Td>
              <Td>{cell(row)}</Td>
              <Td className="whitespace-nowrap text-muted max-sm:hidden">
                {row.userCount > 0 ? countOf(row.userCount, "item") : "Nothing"}
              </Td>
              <Td className="text-muted max-md:hidden">
                <RelativeTime value={row.updatedAt} />
              </Td>
              {controls && <Td className="relative w-0 whitespace-nowrap">{controls(row)}</Td>}
            </Tr>
          ))}
          {found.length === 0 && (
            <tr>
              <Td colSpan={5} className="h-24 text-center text-muted">
                No {kind} matches “{search}”.
              </Td>
            </tr>
          )}
        </TBody>
      </Table>
      <Pagination {...shown} onPageChange={setPage} />
    </div>
  );
}
