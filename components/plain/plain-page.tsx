import { ChevronLeft } from "lucide-react";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { Logo } from "@/components/ui/logo";
import { UsableBeforeScript } from "@/components/ui/readiness";

interface PlainPageProps {
  title: string;
  description?: ReactNode;
  back: { href: string; label: string };
  /** The environment's. */
  color?: string;
  children: ReactNode;
}

/** A whole page that needs no script. It stands outside the shell, whose menus do. */
export function PlainPage({ title, description, back, color, children }: PlainPageProps): ReactNode {
  return (
    <main style={{ borderTopColor: color }} className="border-t-2">
      <div className="mx-auto flex max-w-lg flex-col gap-4 px-4 pt-3 pb-10 sm:pt-[8dvh]">
        <div className="flex items-center justify-between gap-4">
          <a
            href={back.href}
            className="-ml-1 flex h-8 min-w-0 items-center gap-0.5 rounded text-muted hover:text-fg"
          >
            <ChevronLeft aria-hidden className="size-4 shrink-0" />
            <span className="truncate">{back.label}</span>
          </a>
          <Logo />
        </div>
        <div className="wrap-anywhere">
          <h1 className="text-xl font-semibold tracking-tight">{title}</h1>
          {description && <p className="mt-1 text-muted">{description}</p>}
        </div>
        <Card className="flex flex-col gap-4 p-4 shadow-xs sm:p-5">
          <UsableBeforeScript>{children}</UsableBeforeScript>
        </Card>
      </div>
    </main>
  );
}
