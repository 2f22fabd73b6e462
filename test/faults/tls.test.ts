import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createConnector } from "@/lib/kernel/db/postgres/connector";
import { hasPostgres, runSql } from "../support/postgres";
import { hasProgram } from "../support/requirements";
import { startNode, usePostgres } from "./nodes";
import { servedFlag } from "./support";

const postgres = usePostgres();
const hasPsql = hasProgram("psql");
const folder = mkdtempSync(join(tmpdir(), "dimmer-tls-"));
afterAll(() => rmSync(folder, { recursive: true }));

function makeCertificate(name: string, subject: string, ...more: string[]) {
  const key = [
    "-newkey",
    "ec",
    "-pkeyopt",
    "ec_paramgen_curve:prime256v1",
    "-nodes",
    "-keyout",
    `${name}.key`,
  ];
  const args = ["req", "-x509", ...key, "-out", `${name}.crt`, "-subj", `/CN=${subject}`, ...more];
  execFileSync("openssl", args, { cwd: folder, stdio: "ignore" });
}

const IS_ENCRYPTED =
  "select case when ssl then 'tls' else 'plain' end as how from pg_stat_ssl where pid = pg_backend_pid()";

async function connection(url: string, variables: object) {
  const connector = createConnector(url, { HOME: folder, ...variables });
  try {
    return (await (await connector.connect()).query(IS_ENCRYPTED)).rows[0].how;
  } catch {
    return "refused";
  } finally {
    connector.close();
  }
}

function libpqConnection(url: string, variables: object) {
  const env = { PATH: process.env.PATH, HOME: folder, ...variables } as any;
  return String(spawnSync("psql", ["-XAtwc", IS_ENCRYPTED, url], { env }).stdout).trim() || "refused";
}

/** The server's certificate names 127.0.0.1, and not localhost. Each role is let in only as its name says. */
const urlOf = (login: string, query: string) =>
  `postgres://${login}:${postgres.port}/postgres${query && "?"}${query.replaceAll("$", `${folder}/`)}`;

describe.skipIf(!hasPostgres || !hasProgram("openssl", "version"))("PostgreSQL with a private CA", () => {
  beforeAll(async () => {
    const signed = ["-CA", "ca.crt", "-CAkey", "ca.key", "-addext", "basicConstraints=CA:FALSE"];
    makeCertificate("ca", "Private CA");
    makeCertificate("other", "Another CA");
    makeCertificate("server", "127.0.0.1", ...signed);
    makeCertificate("client", "certified", ...signed);
    mkdirSync(join(folder, "home/.postgresql"), { recursive: true });
    copyFileSync(join(folder, "other.crt"), join(folder, "home/.postgresql/root.crt"));
    for (const file of ["server.crt", "server.key", "ca.crt"])
      await postgres.putFile(file, readFileSync(join(folder, file), "utf8"));
    const roles = ["encrypted", "plain", "certified"].map((role) => `create role ${role} login superuser`);
    await runSql(
      postgres.urlOf("postgres"),
      ...roles,
      "alter system set ssl = on",
      "alter system set ssl_ca_file = 'ca.crt'",
    );
    const rules = [
      "host all dimmer all trust",
      "hostssl all encrypted all trust",
      "hostnossl all plain all trust",
      "hostssl all certified all cert",
    ];
    await postgres.putFile("pg_hba.conf", rules.join("\n"));
    await postgres.stop();
    await postgres.start();
  });

  test.each<[string, string, string, object?]>([
    ["dimmer@127.0.0.1", "", "tls"],
    ["plain@127.0.0.1", "", "plain"],
    ["dimmer@127.0.0.1", "sslmode=disable", "plain"],
    ["encrypted@127.0.0.1", "sslmode=disable", "refused"],
    ["dimmer@127.0.0.1", "sslmode=allow", "plain"],
    ["encrypted@127.0.0.1", "sslmode=allow", "tls"],
    ["dimmer@127.0.0.1", "sslmode=prefer", "tls"],
    ["dimmer@127.0.0.1", "sslmode=prefer&sslrootcert=$other.crt", "plain"],
    ["dimmer@localhost", "sslmode=require", "tls"],
    ["plain@127.0.0.1", "sslmode=require", "refused"],
    ["dimmer@localhost", "sslmode=require&sslrootcert=$ca.crt", "tls"],
    ["dimmer@127.0.0.1", "sslmode=require&sslrootcert=$other.crt", "refused"],
    ["dimmer@127.0.0.1", "sslmode=require", "refused", { HOME: join(folder, "home") }],
    ["dimmer@127.0.0.1", "sslmode=verify-ca", "refused"],
    ["dimmer@localhost", "sslmode=verify-ca&sslrootcert=$ca.crt", "tls"],
    ["dimmer@127.0.0.1", "sslmode=verify-ca&sslrootcert=$other.crt", "refused"],
    ["dimmer@127.0.0.1", "sslmode=verify-full", "refused"],
    ["dimmer@127.0.0.1", "sslmode=verify-full&sslrootcert=system", "refused"],
    ["dimmer@127.0.0.1", "sslmode=verify-full&sslrootcert=$ca.crt", "tls"],
    ["dimmer@localhost", "sslmode=verify-full&sslrootcert=$ca.crt", "refused"],
    ["dimmer@127.0.0.1", "", "tls", { PGSSLMODE: "verify-full", PGSSLROOTCERT: join(folder, "ca.crt") }],
    ["dimmer@127.0.0.1", "", "refused", { PGSSLMODE: "verify-full" }],
    ["dimmer@127.0.0.1", "sslmode=disable", "plain", { PGSSLMODE: "verify-full" }],
    ["certified@127.0.0.1", "sslmode=require", "refused"],
    ["certified@127.0.0.1", "sslmode=require&sslcert=$client.crt&sslkey=$client.key", "tls"],
    ["dimmer@127.0.0.1", "sslmode=required", "refused"],
  ])("%s with ?%s is %s, as with libpq (case %#)", async (login, query, outcome, variables = {}) => {
    expect(await connection(urlOf(login, query), variables)).toBe(outcome);
    if (hasPsql) expect(libpqConnection(urlOf(login, query), variables)).toBe(outcome);
  });

  test.each([
    ["sslmode=require&sslrootcert=$missing.crt", /cannot read sslrootcert/],
    ["sslmode=require&sslrootcert=system", /needs sslmode=verify-full/],
    ["sslrootcert=$other.crt", /certificate/],
    ["ssl=true", /certificate/],
  ])("?%s never gives less protection than it asks for", async (query, message) => {
    await expect(startNode(urlOf("dimmer@127.0.0.1", query))).rejects.toThrow(message);
  });

  test("with sslmode=require carries a kill", async () => {
    const node = await startNode(urlOf("encrypted@127.0.0.1", "sslmode=require"), { HOME: folder });
    await (await servedFlag(node)).expectKillToLand();
  });
});
