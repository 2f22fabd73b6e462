export const CALLERS = [
  "nobody",
  "viewer",
  "editor",
  "admin",
  "viewer key",
  "editor key",
  "admin key",
  "SDK key",
  "client key",
] as const;

export type CallerName = (typeof CALLERS)[number];

/** Who gets in. Everyone else must be refused. */
export type Audience = readonly CallerName[];

export const ANYONE: Audience = CALLERS;

export const ADMIN: Audience = ["admin"];
export const EDITOR: Audience = ["editor", ...ADMIN];
export const VIEWER: Audience = ["viewer", ...EDITOR];

export const ADMIN_KEY: Audience = ["admin key"];
export const EDITOR_KEY: Audience = ["editor key", ...ADMIN_KEY];
export const API_KEY: Audience = ["viewer key", ...EDITOR_KEY];
export const SDK_KEY: Audience = ["SDK key"];
export const CLIENT_KEY: Audience = ["client key"];
export const SDK_OR_API_KEY: Audience = [...SDK_KEY, ...API_KEY];
export const ANY_KEY: Audience = [...CLIENT_KEY, ...SDK_OR_API_KEY];

/** For what only a token in a link opens: no session or key stands in for it. */
export const LINK_ONLY: Audience = [];
