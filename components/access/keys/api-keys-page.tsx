"use client";

import { Fragment, type ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { Page, PageHeader } from "@/components/ui/page-header";
import { useEnvironments } from "@/components/ui/use-environment";
import { CreateKey } from "./create-key";
import { KeyList } from "./key-list";

export function ApiKeysPage(): ReactNode {
  const environments = useEnvironments();
  return (
    <Page>
      <PageHeader
        title="API keys"
        description="Scripts and the dimmer command manage this installation with an API key."
        actions={<CreateKey environment={null} />}
      />
      <KeyList environment={null} />
      <p className="text-muted">
        SDK and client keys are on their environment’s page:{" "}
        {environments.map(({ key, name }, index) => (
          <Fragment key={key}>
            {index > 0 && ", "}
            <Link className="link" href={`/environments/${key}`}>
              {name || key}
            </Link>
          </Fragment>
        ))}
        .
      </p>
    </Page>
  );
}
