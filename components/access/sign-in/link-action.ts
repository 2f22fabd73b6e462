import type { Failure } from "@/lib/base/errors";

/** `device` lets the sign-in that follows through, even while strangers are guessing at the account. */
export type LinkResult =
  { ok: true; holder: { email: string; device: string } } | { ok: false; failure: Failure };

/** An action for a visitor with a one-time link, which stands in for a session. */
export type LinkAction = (input: {
  token: string;
  email: string;
  name: string;
  password: string;
}) => Promise<LinkResult>;
