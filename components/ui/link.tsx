"use client";

import NextLink from "next/link";
import { useRouter } from "next/navigation";
import { useCallback, type ComponentProps, type ReactNode } from "react";
import { useOptionalEnvironment } from "./use-environment";
import { confirmLeave } from "./use-unsaved-warning";
import { withEnvironment } from "./with-environment";

/** Next's link, keeping the chosen environment unless `href` names its own. */
export function Link({
  href,
  ...props
}: Omit<ComponentProps<typeof NextLink>, "href"> & { href: string }): ReactNode {
  const environment = useOptionalEnvironment()?.key ?? null;
  return <NextLink prefetch={false} href={withEnvironment(href, environment)} {...props} />;
}

/** Goes to a page as a `Link` would. `force` skips the question about unsaved edits, as after a save. */
export function useNavigate(): (href: string, options?: { replace?: boolean; force?: boolean }) => void {
  const router = useRouter();
  return useCallback(
    (href, { replace = false, force = false } = {}) => {
      const target = withEnvironment(href, new URLSearchParams(location.search).get("env"));
      if (force || confirmLeave(target)) router[replace ? "replace" : "push"](target);
    },
    [router],
  );
}
