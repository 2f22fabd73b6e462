function kindOf(value: unknown): string {
  return value === null ? "null" : Array.isArray(value) ? "list" : typeof value;
}

/** For readers whose only word on the type is the default. Without one, or with null, any value fits. */
export function fitsDefault(value: unknown, defaultValue: unknown): boolean {
  return defaultValue == null || kindOf(value) === kindOf(defaultValue);
}
