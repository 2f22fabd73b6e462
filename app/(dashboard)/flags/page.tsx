import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { requireCaller } from "@/app/session";
import { FlagList } from "@/components/flags/list/flag-list";
import { listInput } from "@/components/flags/list/list-input";
import { NEW_FLAG_HREF } from "@/components/links/flags";
import { chooseEnvironment } from "@/components/ui/choose-environment";
import { withEnvironment } from "@/components/ui/with-environment";
import { orderedEnvironments } from "@/lib/kernel/model/configuration";
import { Prefetch } from "../prefetch";

export const metadata: Metadata = { title: "Flags" };

interface Props {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

export default async function FlagsPage({ searchParams }: Props): Promise<ReactNode> {
  const parameters = await searchParams;
  const { scope } = await requireCaller();
  const environments = orderedEnvironments(scope.config.current());
  const environment = chooseEnvironment(environments, parameters.env)?.key ?? "";
  if (parameters.new) redirect(withEnvironment(NEW_FLAG_HREF, environment));
  return (
    <Prefetch
      queries={[["flags.list", listInput(environment, (name) => parameters[name])], ["flags.labels"]]}
    >
      <FlagList />
    </Prefetch>
  );
}
