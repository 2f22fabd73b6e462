"use client";

import { usePathname } from "next/navigation";
import { useEffect, type ReactNode } from "react";
import { ViewerContext } from "@/components/data/use-viewer";
import { UndoProvider } from "@/components/history/undo-provider";
import { BoostBar } from "@/components/levels/boosts/boost-bar";
import { Link } from "@/components/ui/link";
import { EnvironmentsContext } from "@/components/ui/use-environment";
import { useConnection } from "../data/data-provider";
import type { QueryData } from "../data/query-key";
import { useDashboardQuery } from "../data/use-dashboard-query";
import { Logo } from "../ui/logo";
import { NavigationLinks } from "./navigation-links";
import { OutdatedBanner } from "./outdated-banner";
import { TopBar } from "./top-bar";

type ShellData = QueryData<"shell.get">;

const RECHECK_MS = 3_000;

function useShellData(initial: ShellData): ShellData {
  // A dropped event stream does not say why: the session may have ended.
  const refetchInterval = useConnection() === "offline" && RECHECK_MS;
  const { data = initial, error } = useDashboardQuery(
    "shell.get",
    {},
    { initialData: initial, refetchInterval },
  );
  const signedOut = error?.code === "unauthenticated";
  useEffect(() => {
    // A reload leads to the sign-in page, which comes back here.
    if (signedOut) location.reload();
  }, [signedOut]);
  return data;
}

export function Shell({ initial, children }: { initial: ShellData; children: ReactNode }): ReactNode {
  const { viewer, environments } = useShellData(initial);
  const atHome = usePathname() === "/";
  return (
    // When someone else signs in from another tab, they must not take over the drafts on this page.
    <ViewerContext key={viewer.id} value={viewer}>
      <EnvironmentsContext value={environments}>
        <UndoProvider>
          <a
            href="#content"
            className="fixed top-2 left-2 z-50 rounded-md bg-raised px-3 py-2 shadow-overlay not-focus:sr-only"
          >
            Skip to the content
          </a>
          <aside className="fixed inset-y-0 left-0 flex w-52 flex-col border-r max-lg:hidden">
            <Link
              href="/"
              className="mx-3 flex h-12 shrink-0 items-center gap-2 rounded-md px-1 text-[15px] font-semibold tracking-tight -outline-offset-2"
            >
              <Logo />
              Dimmer
            </Link>
            <div className="overflow-y-auto px-2 pt-2 pb-4">
              <NavigationLinks />
            </div>
          </aside>
          <div className="lg:pl-52">
            <TopBar />
            <OutdatedBanner />
            {/* Home lists the boosts itself. */}
            {!atHome && <BoostBar />}
            <main
              id="content"
              tabIndex={-1}
              className="mx-auto max-w-7xl px-4 pt-5 pb-24 outline-none sm:px-8 sm:pt-7"
            >
              {children}
            </main>
          </div>
        </UndoProvider>
      </EnvironmentsContext>
    </ViewerContext>
  );
}
