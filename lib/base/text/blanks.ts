/** White space, and the invisible marks that come with text copied from a page or a spreadsheet. */
const BLANK = /[\s\u200b-\u200f\u202a-\u202e\u2060]/;

function isBlankAt(text: string, index: number): boolean {
  const code = text.charCodeAt(index);
  // Spares long lists of plain ids the regular expression.
  return (code <= 0x20 || code >= 0x7f) && BLANK.test(text.charAt(index));
}

export function trimBlanks(text: string, sides: "both" | "start" | "end" = "both"): string {
  let [start, end] = [0, text.length];
  while (sides !== "end" && start < end && isBlankAt(text, start)) start++;
  while (sides !== "start" && end > start && isBlankAt(text, end - 1)) end--;
  return end - start === text.length ? text : text.slice(start, end);
}
