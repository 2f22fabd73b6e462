import type { Metadata } from "next";
import type { ReactNode } from "react";
import { KeysPage } from "@/components/access/keys/keys-page";
import { AdminsOnly } from "@/components/access/people/admins-only";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Keys" };

export default function KeysRoute(): ReactNode {
  return (
    <Prefetch queries={[["keys.list"], ["signing.list"], ["home.setup"]]}>
      <AdminsOnly what="keys">
        <KeysPage />
      </AdminsOnly>
    </Prefetch>
  );
}
