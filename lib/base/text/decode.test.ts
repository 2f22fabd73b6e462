import { describe, expect, test } from "vitest";
import { decodeText } from "./decode";

const TEXT = "id\r\nZoë\r\n東京 😀\r\n";
const utf16be = (text: string) => Buffer.from(text, "utf16le").swap16();

describe("decodeText", () => {
  test.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
    ["UTF-8 with two marks", Buffer.from(`\uFEFF\uFEFF${TEXT}`)],
    ["UTF-16LE", Buffer.from(TEXT, "utf16le")],
    ["UTF-16LE with a mark", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
    ["UTF-16BE", utf16be(TEXT)],
    ["UTF-16BE with a mark", utf16be(`\uFEFF${TEXT}`)],
  ])("reads %s", (_name, bytes) => {
    expect(decodeText(bytes)).toBe(TEXT);
  });

  test("reads an empty file", () => {
    expect(decodeText(new Uint8Array())).toBe("");
  });

  test.each([
    ["a legacy code page", Buffer.from("a\nb\nZoë\nd", "latin1"), 3],
    ["a stray NUL", Buffer.from(`${"x".repeat(40)}\nb\0c\n`), 2],
    ["half a surrogate pair in UTF-16LE", Buffer.from("\uFEFFa\n\uD83Db\n", "utf16le"), 2],
    ["UTF-16BE that is cut short", utf16be("\uFEFFa\nb\nc").subarray(0, -1), 3],
    ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), 1],
  ])("refuses %s, naming the line and the fix", (_name, bytes, line) => {
    expect(() => decodeText(bytes)).toThrow(new RegExp(`^Line ${line} .*Save the file as UTF-8`));
  });
});
