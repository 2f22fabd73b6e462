import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { AuthCard } from "./auth-card";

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
