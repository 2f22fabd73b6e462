"use client";

import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { useEnvironment } from "@/components/ui/use-environment";
import { useDashboardQuery } from "../../data/use-dashboard-query";
import { Button } from "../../ui/button";
import { SearchInput } from "../../ui/search-input";
import { Select } from "../../ui/select";
import { setUrlParams, useUrlState } from "../../ui/use-url-state";
import { FLAG_TYPE_INFO } from "../flag-types";
import { FILTERS } from "./list-input";

export function clearFilters(): void {
  setUrlParams(Object.fromEntries([...FILTERS, "page"].map((name) => [name, null])));
}

/** A parameter whose change leads back to the first page. */
function useFilter(name: string): [string, (value: string) => void] {
  const [value, setValue] = useUrlState(name);
  const paged = useSearchParams().has("page");
  return [
    value,
    (next) => {
      if (paged) setUrlParams({ page: null });
      setValue(next);
    },
  ];
}

interface FilterProps {
  name: string;
  label: string;
  placeholder: string;
  options: { value: string; label: string }[];
}

function Filter({ name, label, placeholder, options }: FilterProps): ReactNode {
  const [value, setValue] = useFilter(name);
  const unlisted = value === "" || options.some((option) => option.value === value) ? [] : [value];
  return (
    <Select
      aria-label={label}
      className="max-sm:grow max-sm:basis-1/4 sm:max-w-40"
      placeholder={placeholder}
      options={[...unlisted, ...options]}
      value={value}
      onValueChange={setValue}
    />
  );
}

export function FlagFilters(): ReactNode {
  const { name } = useEnvironment();
  const parameters = useSearchParams();
  const [search, setSearch] = useFilter("q");
  const { tags = [], owners = [] } = useDashboardQuery("flags.labels").data ?? {};
  const named = (value: string): { value: string; label: string } => ({ value, label: value });
  const states = [
    { value: "on", label: `On in ${name}` },
    { value: "partial", label: `Partly rolled out in ${name}` },
    { value: "off", label: `Off in ${name}` },
    { value: "killed", label: "Killed" },
    { value: "stale", label: "Stale" },
    { value: "archived", label: "Archived" },
  ];
  const types = Object.entries(FLAG_TYPE_INFO).map(([value, { label }]) => ({ value, label }));
  return (
    <div className="flex flex-wrap items-center gap-2">
      <SearchInput label="Search flags" value={search} onValueChange={setSearch} />
      <Filter name="state" label="State" placeholder="Any state" options={states} />
      <Filter name="type" label="Type" placeholder="Any type" options={types} />
      <Filter name="tag" label="Tag" placeholder="Any tag" options={tags.map(named)} />
      <Filter name="owner" label="Owner" placeholder="Any owner" options={owners.map(named)} />
      <Filter
        name="sort"
        label="Order"
        placeholder="By name"
        options={[{ value: "changed", label: "Latest change" }]}
      />
      {FILTERS.some((filter) => parameters.has(filter)) && (
        <Button variant="ghost" onClick={clearFilters}>
          Clear
        </Button>
      )}
    </div>
  );
}
