import { z } from "zod";
import type { Role } from "@/lib/base/roles";
import { defineService } from "@/lib/kernel/runtime/runtime";
import { parseVariables, type Variables } from "@/lib/kernel/runtime/settings";
import { emailSchema, passwordSchema, roleSchema } from "./model/people";

export const SECRET_LENGTH = 32;

export interface SsoSettings {
  issuer: string;
  clientId: string;
  clientSecret: string;
  /** The provider's name, on the sign-in button. */
  name: string;
  /** Anyone with a verified address in one of these may join, with `role`. */
  domains: string[];
  role: Role;
}

export interface AccessSettings {
  sessionSecret: string | undefined;
  firstAdmin: { email: string; password: string } | undefined;
  mail: { url: string; from: string | undefined } | undefined;
  sso: SsoSettings | undefined;
}

const TOGETHER = [
  ["DIMMER_ADMIN_EMAIL", "DIMMER_ADMIN_PASSWORD"],
  ["DIMMER_OIDC_ISSUER", "DIMMER_OIDC_CLIENT_ID", "DIMMER_OIDC_CLIENT_SECRET"],
] as const;

const domainsSchema = z
  .string()
  .transform((text): string[] => text.toLowerCase().match(/[^\s,;]+/g) ?? [])
  .pipe(
    z.array(
      z
        .string()
        .transform((domain) => domain.replace(/^@/, ""))
        .pipe(z.string().regex(z.regexes.domain, "list whole domains, such as example.com,example.org.")),
    ),
  );

const variablesSchema = z
  .object({
    DIMMER_SESSION_SECRET: z.string().min(SECRET_LENGTH, `use at least ${SECRET_LENGTH} random characters.`),
    DIMMER_ADMIN_EMAIL: emailSchema,
    DIMMER_ADMIN_PASSWORD: passwordSchema,
    SMTP_URL: z.url({
      protocol: /^smtps?$/,
      error: "use the form smtp://user:password@host:587, or smtps://.",
    }),
    SMTP_FROM: z
      .string()
      .regex(/^[^\r\n]+@[^\r\n]+$/, "use an address, or the form Dimmer <dimmer@example.com>."),
    DIMMER_OIDC_ISSUER: z.url({
      protocol: /^https?$/,
      error: "use an address such as https://login.example.com.",
    }),
    DIMMER_OIDC_CLIENT_ID: z.string(),
    DIMMER_OIDC_CLIENT_SECRET: z.string(),
    DIMMER_OIDC_NAME: z.string(),
    DIMMER_OIDC_ALLOWED_DOMAINS: domainsSchema,
    DIMMER_OIDC_DEFAULT_ROLE: roleSchema,
  })
  .partial()
  .superRefine((variables, context) => {
    for (const names of TOGETHER) {
      const given = names.find((name) => variables[name]);
      const missing = names.find((name) => !variables[name]);
      if (given && missing)
        context.addIssue({ code: "custom", path: [missing], message: `set it too, or unset ${given}.` });
    }
  });

export function readAccessSettings(variables: Variables): AccessSettings {
  const parsed = parseVariables(variablesSchema, variables);
  const { DIMMER_ADMIN_EMAIL: email, DIMMER_ADMIN_PASSWORD: password } = parsed;
  const {
    DIMMER_OIDC_ISSUER: issuer,
    DIMMER_OIDC_CLIENT_ID: clientId,
    DIMMER_OIDC_CLIENT_SECRET: clientSecret,
  } = parsed;
  return {
    sessionSecret: parsed.DIMMER_SESSION_SECRET,
    firstAdmin: email && password ? { email, password } : undefined,
    mail: parsed.SMTP_URL ? { url: parsed.SMTP_URL, from: parsed.SMTP_FROM } : undefined,
    sso:
      issuer && clientId && clientSecret
        ? {
            issuer,
            clientId,
            clientSecret,
            name: parsed.DIMMER_OIDC_NAME ?? "single sign-on",
            domains: parsed.DIMMER_OIDC_ALLOWED_DOMAINS ?? [],
            role: parsed.DIMMER_OIDC_DEFAULT_ROLE ?? "viewer",
          }
        : undefined,
  };
}

export const accessSettings = defineService("access-settings", ({ settings }) =>
  readAccessSettings(settings.variables),
);
