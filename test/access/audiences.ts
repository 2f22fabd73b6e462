export const CALLERS = [
  "nobody",
  "link holder",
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

/** For what only the token in a link opens. Everyone else sends a wrong token, with their session or key. */
export const LINK_HOLDER: Audience = ["link holder"];

export const NO_ONE: Audience = [];
