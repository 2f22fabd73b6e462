import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Logo } from "@/components/ui/logo";

interface AuthCardProps {
  title: string;
  description?: ReactNode;
  /** A note under the card. */
  footer?: ReactNode;
  children: ReactNode;
}

/** A whole page, for a visitor who is not signed in. */
export function AuthCard({ title, description, footer, children }: AuthCardProps): ReactNode {
  return (
    <main className="mx-auto flex min-h-dvh max-w-sm flex-col justify-center gap-6 px-4 pt-10 pb-[14dvh]">
      <div className="flex flex-col items-center gap-1.5 text-center">
        <Logo className="mb-3 size-10" />
        <h1 className="text-xl font-semibold tracking-tight">{title}</h1>
        {description && <p className="wrap-anywhere text-muted">{description}</p>}
      </div>
      <Card className="flex flex-col gap-4 p-5 shadow-xs">{children}</Card>
      {footer && <p className="text-center text-xs text-muted">{footer}</p>}
    </main>
  );
}

export function DeadLink({ children }: { children: ReactNode }): ReactNode {
  return (
    <AuthCard title="This link does not work">
      <p>{children}</p>
      <Button asChild size="lg">
        <a href="/sign-in">Go to sign-in</a>
      </Button>
    </AuthCard>
  );
}
