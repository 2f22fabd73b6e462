"use client";

import { documentHref } from "@/components/links/hrefs";
import { useNavigate } from "@/components/ui/link";
import { environmentInPath } from "@/components/ui/use-environment";
import { confirmLeave } from "../ui/use-unsaved-warning";
import { setUrlParams, urlWith } from "../ui/use-url-state";

/** Shows the same view in another environment. On an environment's own page, that is the other's page. */
export function useSwitchEnvironment(): (key: string) => void {
  const navigate = useNavigate();
  return (key) => {
    if (environmentInPath(location.pathname)) navigate(documentHref("environment", key));
    else if (confirmLeave(urlWith({ env: key }))) setUrlParams({ env: key });
  };
}
