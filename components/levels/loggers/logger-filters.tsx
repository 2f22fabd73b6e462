"use client";

import type { ReactNode } from "react";
import { SearchInput } from "@/components/ui/search-input";
import { Select } from "@/components/ui/select";
import { useUrlState } from "@/components/ui/use-url-state";
import { useWorkspace } from "../workspace/workspace";
import type { LoggerFilter } from "./filter";

type Setters = Record<keyof LoggerFilter, (value: string) => void>;

export const NO_FILTER_PARAMS = { q: null, service: null, group: null, managed: null };

export function useLoggerFilter(): [LoggerFilter, Setters] {
  const [search, setSearch] = useUrlState("q");
  const [service, setService] = useUrlState("service");
  const [group, setGroup] = useUrlState("group");
  const [managed, setManaged] = useUrlState("managed");
  return [
    { search, service, group, managed },
    { search: setSearch, service: setService, group: setGroup, managed: setManaged },
  ];
}

const MANAGED = [
  { value: "true", label: "Managed" },
  { value: "false", label: "Unmanaged" },
];

/** A value from a pasted address stays in view even when it no longer exists. */
const including = (options: Iterable<string>, value: string): string[] =>
  [...new Set([...options, value])].filter(Boolean).sort();

export function LoggerFilters({ filter, set }: { filter: LoggerFilter; set: Setters }): ReactNode {
  const { services, configuration } = useWorkspace().model;
  return (
    <div className="grid grid-cols-3 gap-2 sm:flex sm:flex-wrap">
      <SearchInput
        label="Search loggers"
        value={filter.search}
        onValueChange={set.search}
        className="col-span-3"
      />
      <Select
        aria-label="Service"
        placeholder="Service"
        options={including(services, filter.service)}
        value={filter.service}
        onValueChange={set.service}
        className="sm:w-36"
      />
      <Select
        aria-label="Group"
        placeholder="Group"
        options={including(configuration.group.keys(), filter.group)}
        value={filter.group}
        onValueChange={set.group}
        className="sm:w-36"
      />
      <Select
        aria-label="Managed"
        placeholder="State"
        options={MANAGED}
        value={filter.managed}
        onValueChange={set.managed}
        className="sm:w-36"
      />
    </div>
  );
}
