import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ApiKeysPage } from "@/components/access/keys/api-keys-page";
import { AdminsOnly } from "@/components/access/people/admins-only";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "API keys" };

export default function ApiKeysRoute(): ReactNode {
  return (
    <Prefetch queries={[["keys.list", { environment: null }]]}>
      <AdminsOnly what="keys">
        <ApiKeysPage />
      </AdminsOnly>
    </Prefetch>
  );
}
