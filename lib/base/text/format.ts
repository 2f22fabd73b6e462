import { GIB, MIB } from "../size";

const COUNT = new Intl.NumberFormat("en-US");

export function formatCount(count: number): string {
  return COUNT.format(count);
}

/** `1 rule`, `1,200 rules` */
export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}

/** Four decimals are enough for any percentage that people type, and hide floating-point noise. */
export function formatPercent(percentage: number): string {
  const rounded = Number(percentage.toFixed(4));
  return `${rounded === 0 ? percentage : rounded}%`;
}

/** `150 MB`, `1.4 GB` */
export function formatBytes(bytes: number): string {
  const megabytes = Math.floor(bytes / MIB);
  return bytes < GIB ? `${megabytes} MB` : `${((megabytes * MIB) / GIB).toFixed(1)} GB`;
}

/** Cuts between characters, never through a surrogate pair. */
export function truncate(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `a, b, c and 97 more` */
export function listSome<T>(items: readonly T[], show: (item: T) => string = String, most = 5): string {
  const shown = items.slice(0, most).map((item) => show(item));
  const hidden = items.length - shown.length;
  return shown.join(", ") + (hidden > 0 ? ` and ${formatCount(hidden)} more` : "");
}
