"use client";

import { useQuery } from "@tanstack/react-query";
import { Download, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { UNREACHABLE } from "@/components/data/failure";
import { Banner } from "@/components/ui/banner";
import { Button } from "@/components/ui/button";
import { Card, Section } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Page, PageHeader } from "@/components/ui/page-header";
import { SearchInput } from "@/components/ui/search-input";
import { SkeletonRows } from "@/components/ui/skeleton";
import { useUrlState } from "@/components/ui/use-url-state";
import { capitalise } from "@/lib/base/text/format";
import { EndpointRow } from "./endpoint-row";
import { endpointsOf, type OpenApi } from "./openapi";

const DOCUMENT_PATH = "/api/v1/openapi.json";

async function fetchDocument(): Promise<OpenApi> {
  const response = await fetch(DOCUMENT_PATH);
  if (!response.ok) throw new Error(UNREACHABLE);
  return response.json() as Promise<OpenApi>;
}

function titleOf(tag: string): string {
  return capitalise(tag.replace(/[-_]/g, " ").replace(/^(api|ofrep)\b/, (word) => word.toUpperCase()));
}

function Endpoints({ api, search }: { api: OpenApi; search: string }): ReactNode {
  const words = search.toLowerCase().split(/\s+/);
  const found = endpointsOf(api).filter(({ method, path, summary }) =>
    words.every((word) => `${method} ${path} ${summary}`.toLowerCase().includes(word)),
  );
  if (found.length === 0)
    return (
      <EmptyState icon={<SearchX />} title="No route matches" description="Try a resource, such as flags." />
    );
  return [...new Set(found.flatMap(({ tags }) => tags))].map((tag) => (
    <Section key={tag} title={titleOf(tag)}>
      <Card className="divide-y overflow-hidden">
        {found
          .filter(({ tags }) => tags.includes(tag))
          .map((endpoint) => (
            <EndpointRow key={endpoint.operationId} endpoint={endpoint} api={api} />
          ))}
      </Card>
    </Section>
  ));
}

export function ApiReference(): ReactNode {
  const [search, setSearch] = useUrlState("q");
  const { data, isError } = useQuery({ queryKey: ["openapi"], queryFn: fetchDocument, staleTime: "static" });
  return (
    <Page>
      <PageHeader
        title="API reference"
        description="Management routes speak JSON:API, and runtime routes plain JSON. Send a key as a bearer token."
        actions={
          <Button asChild>
            <a href={DOCUMENT_PATH} download="dimmer.openapi.json">
              <Download />
              OpenAPI document
            </a>
          </Button>
        }
      />
      <SearchInput label="Search routes" value={search} onValueChange={setSearch} />
      {data ? (
        <Endpoints api={data} search={search} />
      ) : isError ? (
        <Banner tone="danger" title={UNREACHABLE} />
      ) : (
        <SkeletonRows />
      )}
    </Page>
  );
}
