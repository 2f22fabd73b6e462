/** What a terminal may act on, and JSON leaves as it is: DEL and the C1 controls. */
const RAW_IN_JSON = /[\u007f-\u009f]/g;
/** Every control character, and the marks that reorder or break a line. */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function escape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Makes JSON safe to show in a terminal, without changing what it means. */
export function escapeJsonControls(json: string): string {
  return json.replace(RAW_IN_JSON, escape);
}

/** Users' text as one line that cannot move a terminal's cursor, recolour it or pass for another line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, escape);
}
