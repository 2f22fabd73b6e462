import { isRecord } from "@/lib/base/json";
import { LIMITS } from "@/lib/base/limits";

const PREFIX = "dimmer.draft:";
const SIGNED_OUT_AT = "dimmer.signed-out-at";

/** Raise it when a stored draft would come to mean something else. */
const FORMAT = 1;

/** JSON would turn NaN, a half-typed number, into null, and a rollout of null is 100%. No input may hold a NUL. */
const NOT_A_NUMBER = "\0NaN";

export interface KeptDraft {
  editedAt: number;
  edits: readonly object[];
}

/** Like a replacer or a reviver, but quick on a list of 100,000 ids. */
function swap(value: unknown, from: unknown, to: unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => swap(item, from, to));
  if (!isRecord(value)) return Object.is(value, from) ? to : value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, swap(inner, from, to)]));
}

function storedKeys(): string[] {
  return Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
}

/** Removes the drafts that are too old, and gives the others with the newest first. */
function sweep(): { key: string; size: number }[] {
  const oldest = Date.now() - LIMITS.draftSeconds * 1000;
  const drafts = storedKeys().flatMap((key) => {
    const text = localStorage.getItem(key) ?? "";
    // The time stands first, so that a large draft need not be parsed for it.
    const editedAt = Number(/^\{"editedAt":(\d+)/.exec(text)?.[1] ?? Infinity);
    if (editedAt >= oldest) return { key, editedAt, size: text.length };
    localStorage.removeItem(key);
    return [];
  });
  return drafts.sort((a, b) => b.editedAt - a.editedAt);
}

/** Where storage is turned off, nothing was kept that could be read or removed. */
function ifAllowed<Result>(access: () => Result): Result | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}

/** Throws if what is stored is not a draft that this build can read. */
export function readDraft(name: string): KeptDraft | undefined {
  const text = ifAllowed(() => sweep() && localStorage.getItem(PREFIX + name));
  if (!text) return undefined;
  const { editedAt, format, edits } = swap(JSON.parse(text), NOT_A_NUMBER, NaN) as Record<string, unknown>;
  const dated = typeof editedAt === "number" && !Number.isNaN(new Date(editedAt).getTime());
  if (dated && format === FORMAT && Array.isArray(edits) && edits.every(isRecord)) return { editedAt, edits };
  throw new Error("This is not a draft.");
}

export function removeDraft(name: string): void {
  ifAllowed(() => localStorage.removeItem(PREFIX + name));
}

/** Returns why it could not be kept, if so. An older copy is then removed, as it would pass for the latest. */
export function writeDraft(name: string, { editedAt, edits }: KeptDraft): string | undefined {
  const text = JSON.stringify({ editedAt, format: FORMAT, edits: swap(edits, NaN, NOT_A_NUMBER) });
  removeDraft(name);
  try {
    // A tab that was open at the sign-out must not put its draft back as it closes.
    if (editedAt <= Number(localStorage.getItem(SIGNED_OUT_AT))) return undefined;
    const others = sweep();
    const surplus = others.splice(LIMITS.draftsPerBrowser - 1);
    if (others.reduce((sum, { size }) => sum + size, text.length) > LIMITS.draftCharacters)
      return "This draft is too large for the browser to keep.";
    for (const { key } of surplus) localStorage.removeItem(key);
    localStorage.setItem(PREFIX + name, text);
    return undefined;
  } catch {
    return "This browser’s storage is full or turned off, so it cannot keep this draft.";
  }
}

/** For a deliberate sign-out: the next person at this browser finds nothing. */
export function removeAllDrafts(): void {
  ifAllowed(() => {
    for (const key of storedKeys()) localStorage.removeItem(key);
    localStorage.setItem(SIGNED_OUT_AT, String(Date.now()));
  });
}
