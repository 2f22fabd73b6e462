"use client";

import { useEffect } from "react";

type Guard = (target: URL) => boolean;

/** For each form with unsaved edits: whether going to an address would lose them. */
const guards = new Set<Guard>();

/** Asks before going to `href` if that would lose edits. True means go on. */
export function confirmLeave(href: string): boolean {
  const target = new URL(href, location.href);
  if (![...guards].some((loses) => loses(target))) return true;
  return confirm("You have unsaved changes. Leave and discard them?");
}

function onUnload(event: BeforeUnloadEvent): void {
  event.preventDefault();
}

function onClick(event: MouseEvent): void {
  const link = (event.target as Element).closest<HTMLAnchorElement>(
    "a[href]:not([download], [target=_blank])",
  );
  if (link?.origin !== location.origin || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (confirmLeave(link.href)) return;
  event.preventDefault();
  event.stopPropagation();
}

/** The back and forward buttons, in browsers that let a page stop them. */
function onNavigate(event: Event): void {
  const { navigationType, destination } = event as Event & {
    navigationType: string;
    destination: { url: string };
  };
  if (navigationType === "traverse" && event.cancelable && !confirmLeave(destination.url))
    event.preventDefault();
}

function listen(method: "addEventListener" | "removeEventListener"): void {
  const page: EventTarget & { navigation?: EventTarget } = window;
  page[method]("beforeunload", onUnload as EventListener);
  page[method]("click", onClick as EventListener, true);
  page.navigation?.[method]("navigate", onNavigate);
}

/** While `dirty`, leaving the page asks first. So does changing one of `lostWith`, such as "env", in the URL. */
export function useUnsavedWarning(dirty: boolean, lostWith: readonly string[] = []): void {
  const parameters = lostWith.join();
  useEffect(() => {
    if (!dirty) return;
    const guard: Guard = (target) => {
      const here = new URL(location.href);
      const changes = (name: string): boolean =>
        target.searchParams.get(name) !== here.searchParams.get(name);
      return target.pathname !== here.pathname || parameters.split(",").some(changes);
    };
    guards.add(guard);
    listen("addEventListener");
    return () => {
      guards.delete(guard);
      if (guards.size === 0) listen("removeEventListener");
    };
  }, [dirty, parameters]);
}
