import { afterEach, describe, expect, test, vi } from "vitest";
import { when } from "@/test/engine/builders";
import { findConditionIssues } from "./check";
import { readInstant } from "./instant";

const TEN_UTC = Date.UTC(2024, 0, 1, 10);

afterEach(() => void vi.unstubAllEnvs());

describe.each(["Pacific/Auckland", "America/Los_Angeles"])("in a process in %s", (zone) => {
  test.each([
    ["Python's isoformat", "2024-01-01T10:00:00"],
    ["Python's str", "2024-01-01 10:00:00.000000+00:00"],
    ["MySQL and SQLite", "2024-01-01 10:00:00"],
    ["PostgreSQL", "2024-01-01 10:00:00+00"],
    ["PostgreSQL, in India", "2024-01-01 15:30:00+05:30"],
    ["PostgreSQL, with a historic offset", "2024-01-01 10:19:32+00:19:32"],
    ["SQL Server", "2024-01-01 02:00:00.0000000 -08:00"],
    ["Jackson and PHP", "2024-01-01T10:00:00.000+0000"],
    ["Java's LocalDateTime", "2024-01-01T10:00"],
    ["Java's ZonedDateTime", "2024-01-01T11:00+01:00[Europe/Paris]"],
    ["Java's Date", "Mon Jan 01 10:00:00 UTC 2024"],
    ["Go", "2024-01-01 11:00:00 +0100 CET m=+0.000012345"],
    ["Go, in a zone without a name", "2024-01-01 07:00:00 -0300 -03"],
    ["Ruby and BigQuery", "2024-01-01 10:00:00 UTC"],
    ["log4j", "2024-01-01 10:00:00,000"],
    ["slashes", "2024/01/01 10:00:00"],
    ["iCalendar", "20240101T100000Z"],
    ["HTTP", "Mon, 01 Jan 2024 10:00:00 GMT"],
    ["email", "1 Jan 2024 05:00:00 -0500"],
    ["JavaScript", "Mon Jan 01 2024 11:00:00 GMT+0100 (Central European Standard Time)"],
    ["C", "Mon Jan  1 10:00:00 2024"],
    ["a 64-bit column", String(TEN_UTC)],
  ])("a time from %s is read", (_source, text) => {
    vi.stubEnv("TZ", zone);
    expect(new Date(TEN_UTC).getTimezoneOffset()).not.toBe(0);
    expect(readInstant(text)).toBe(TEN_UTC);
  });
});

test.each([
  "0000-00-00 00:00:00",
  "2023-02-29",
  "2024-01-00",
  "2024-01-01 25:00:00",
  "2024-01-01 10:60",
  "2024-01-01T10:00:00+25",
  "2024-01-01 10:00:00 CST",
  "2024-01-01 10:00:00 PM",
  "2024-01-01T10:00[Europe/Paris]",
  "01/02/2024",
  "01-02-24",
  "202401011000",
  "2024",
])("%s is impossible or ambiguous", (text) => expect(readInstant(text)).toBeNaN());

test.each([
  ["after", "2024-01-01T10:00:00", /2030-06-13T11:55:00Z/],
  ["after", "2024-01-01 10:00:00+00", /2030-06-13T11:55:00Z/],
  ["semver_gt", "2024.01.15", /Enter 2024\.1\.15,/],
  ["semver_gt", "1.10.0.1234", /Enter 1\.10\.0,/],
  ["gt", "1e+21", /Enter a number/],
])("a rule cannot hold %s %s, which SDK 0.1.0 would not read", (operator, value, message) => {
  expect(findConditionIssues(when("a", operator, value))[0]?.message).toMatch(message);
});
