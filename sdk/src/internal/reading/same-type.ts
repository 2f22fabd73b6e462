function kindOf(value: unknown): string {
  return value === null ? "null" : Array.isArray(value) ? "list" : typeof value;
}

/** For readers that know the expected type only from the default. Without a default, or with null, any value fits. */
export function fitsDefault(value: unknown, defaultValue: unknown): boolean {
  return defaultValue == null || kindOf(value) === kindOf(defaultValue);
}
