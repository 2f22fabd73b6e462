/** Text is 16px on phones, because iOS zooms in on a smaller field. */
export const CONTROL =
  "w-full min-w-0 rounded-md border border-line-strong bg-surface px-2.5 text-base text-fg placeholder:text-placeholder hover:border-control focus-visible:-outline-offset-1 disabled:cursor-not-allowed disabled:bg-subtle disabled:text-muted aria-invalid:border-danger sm:text-sm";

export const CONTROL_HEIGHT = "h-9 sm:h-8";

export const FLOATING = "z-50 animate-enter rounded-lg border bg-raised shadow-overlay outline-none";

export const MENU_ITEM =
  "flex min-h-9 cursor-pointer items-center gap-2 rounded-md px-2 outline-none select-none sm:min-h-8 [&>svg]:size-4 [&>svg]:shrink-0";

export const BACKDROP = "fixed inset-0 z-40 bg-black/40 dark:bg-black/60";
