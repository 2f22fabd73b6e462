import { isIPv6 } from "node:net";
import { resolve } from "node:path";
import { z } from "zod";
import { DimmerError } from "@/lib/base/errors";
import type { Level } from "@/lib/engine/level";
import { levelSchema } from "@/lib/engine/level-schema";

export type Variables = Readonly<Record<string, string | undefined>>;

export interface Settings {
  host: string;
  port: number;
  /** The public origin, without a trailing slash. */
  url: string;
  dataDir: string;
  databaseUrl: string | undefined;
  logLevel: Level;
  /** The environment whose log levels Dimmer's own loggers follow. */
  logEnvironment: string;
  packageRoot: string;
  /** For features with variables of their own: read them with `parseVariables`. */
  variables: Variables;
}

/** Parses environment variables, of which an empty one counts as unset. The error never quotes a value: it may be a secret. */
export function parseVariables<S extends z.ZodType>(schema: S, variables: Variables): z.output<S> {
  const result = schema.safeParse(Object.fromEntries(Object.entries(variables).filter(([, value]) => value)));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new DimmerError("invalid", [issue?.path[0], issue?.message].filter(Boolean).join(": "));
}

const PORT_MESSAGE = "use a number from 0 to 65535.";

const variablesSchema = z.object({
  PORT: z
    .string()
    .regex(/^\d+$/, PORT_MESSAGE)
    .transform(Number)
    .pipe(z.number().max(65_535, PORT_MESSAGE))
    .default(3000),
  DIMMER_HOST: z.string().default("127.0.0.1"),
  DIMMER_URL: z
    .url({ protocol: /^https?$/, error: "use an address such as https://dimmer.example.com.", abort: true })
    .refine(
      (url) => new URL(url).pathname === "/",
      "a sub-path is unsupported; give Dimmer a host name of its own.",
    )
    .optional(),
  DIMMER_DATA_DIR: z.string().default(".dimmer"),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "use the form postgres://user:password@host:5432/database.")
    .optional(),
  DIMMER_LOG_LEVEL: z.string().toUpperCase().pipe(levelSchema).default("INFO"),
  DIMMER_LOG_ENVIRONMENT: z.string().default("production"),
});

function localUrl(host: string, port: number): string {
  if (host === "0.0.0.0" || host === "::") return `http://localhost:${port}`;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

export function readSettings(variables: Variables, packageRoot: string): Settings {
  const parsed = parseVariables(variablesSchema, variables);
  return {
    host: parsed.DIMMER_HOST,
    port: parsed.PORT,
    url: parsed.DIMMER_URL ? new URL(parsed.DIMMER_URL).origin : localUrl(parsed.DIMMER_HOST, parsed.PORT),
    dataDir: resolve(parsed.DIMMER_DATA_DIR),
    databaseUrl: parsed.DATABASE_URL,
    logLevel: parsed.DIMMER_LOG_LEVEL,
    logEnvironment: parsed.DIMMER_LOG_ENVIRONMENT,
    packageRoot,
    variables,
  };
}
