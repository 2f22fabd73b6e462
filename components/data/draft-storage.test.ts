import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { LIMITS } from "@/lib/base/limits";
import { readDraft, removeAllDrafts, writeDraft } from "./draft-storage";

/** Node has no localStorage. As in a browser, its own properties are the stored keys. */
class MemoryStorage {
  [key: string]: unknown;
  getItem(key: string) {
    return this[key] ?? null;
  }
  setItem(key: string, text: string) {
    this[key] = text;
  }
  removeItem(key: string) {
    Reflect.deleteProperty(this, key);
  }
}

beforeEach(() => void vi.stubGlobal("localStorage", new MemoryStorage()));
afterEach(() => void vi.unstubAllGlobals());

const draft = (after: unknown, ageMs = 0) => ({ editedAt: Date.now() - ageMs, edits: [{ after }] });

test("a half-typed number comes back as it was", () => {
  const kept = draft({ rules: [{ rolloutPercentage: NaN, logic: null }] });
  expect(writeDraft("a", kept)).toBeUndefined();
  expect(readDraft("a")).toEqual(kept);
});

test("drafts go when they are too old or too many", () => {
  writeDraft("old", draft(1, LIMITS.draftSeconds * 1000 + 1000));
  expect(readDraft("old")).toBeUndefined();
  for (let i = 0; i <= LIMITS.draftsPerBrowser; i++) writeDraft(`d${i}`, draft(i, 3_600_000 - i * 10_000));
  expect(Object.keys(localStorage)).toHaveLength(LIMITS.draftsPerBrowser);
  expect(readDraft("d0")).toBeUndefined();
});

test("a draft that outgrows the room is refused, and its older copy goes but no other draft", () => {
  const half = "x".repeat(LIMITS.draftCharacters / 2);
  writeDraft("other", draft(half));
  writeDraft("a", draft("small"));
  expect(writeDraft("a", draft(half))).toMatch(/too large/);
  expect(readDraft("a")).toBeUndefined();
  expect(readDraft("other")).toBeDefined();
});

test("after a sign-out, only what is edited later is kept", () => {
  const earlier = draft(1, 1000);
  writeDraft("a", earlier);
  removeAllDrafts();
  writeDraft("b", earlier);
  writeDraft("c", draft(1, -1000));
  expect(["a", "b", "c"].filter(readDraft)).toEqual(["c"]);
});

test("without storage, nothing is found and writing says so", () => {
  vi.stubGlobal("localStorage", null);
  expect(readDraft("a")).toBeUndefined();
  expect(writeDraft("a", draft(1))).toMatch(/turned off/);
});
