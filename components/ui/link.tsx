"use client";

import NextLink from "next/link";
import { useRouter } from "next/navigation";
import { useCallback, type ComponentProps, type ReactNode } from "react";
import { Button, type ButtonProps } from "./button";
import { useOptionalEnvironment } from "./use-environment";
import { confirmLeave } from "./use-unsaved-warning";
import { withEnvironment } from "./with-environment";

type LinkProps = Omit<ComponentProps<typeof NextLink>, "href"> & { href: string };

/** Next's link, keeping the chosen environment unless `href` names its own. */
export function Link({ href, ...props }: LinkProps): ReactNode {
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

/** A link that looks like a button. */
export function ButtonLink({
  variant,
  size,
  className,
  ...props
}: LinkProps & Pick<ButtonProps, "variant" | "size">): ReactNode {
  return (
    <Button asChild variant={variant} size={size} className={className}>
      <Link {...props} />
    </Button>
  );
}
