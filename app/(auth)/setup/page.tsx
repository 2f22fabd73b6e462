import type { Metadata } from "next";
import type { ReactNode } from "react";
import { parametersOf, type SearchProps } from "@/app/parameters";
import { AuthCard, DeadLink } from "@/components/access/sign-in/auth-card";
import { NewAccountForm } from "@/components/access/sign-in/new-account-form";
import { isSetupToken, needsSetup } from "@/lib/features/access";
import { sharedRuntime } from "@/lib/kernel/runtime/runtime";

export const metadata: Metadata = { title: "Set up" };

export default async function SetupRoute(props: SearchProps): Promise<ReactNode> {
  const { token = "" } = await parametersOf(props);
  const runtime = sharedRuntime();
  if (!(await needsSetup(runtime))) return <DeadLink>Dimmer has its first admin already.</DeadLink>;
  if (!(await isSetupToken(runtime, token)))
    return <DeadLink>Open the whole link, as Dimmer printed it when it started.</DeadLink>;
  return (
    <AuthCard
      title="Welcome to Dimmer"
      description="Create the first admin. You can invite others afterwards."
    >
      <NewAccountForm action="completeSetupAction" token={token} submitLabel="Create admin" />
    </AuthCard>
  );
}
