export function contentSecurityPolicy(nonce: string, dev: boolean): string {
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}'${dev ? " 'unsafe-eval'" : ""}`,
    // Style attributes position every popover, and cannot carry a nonce.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "worker-src 'self'",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

/** The headers that are the same on every response of the dashboard. */
export function securityHeaders(publicUrl: string): Map<string, string> {
  const headers = new Map([
    ["x-content-type-options", "nosniff"],
    ["x-frame-options", "DENY"],
    // Set-up and invitation links carry their token in the address.
    ["referrer-policy", "same-origin"],
    ["cross-origin-resource-policy", "same-origin"],
    ["permissions-policy", "camera=(), geolocation=(), microphone=(), payment=(), usb=()"],
  ]);
  if (!publicUrl.startsWith("https:")) return headers;
  return headers
    .set("strict-transport-security", "max-age=31536000")
    .set("cross-origin-opener-policy", "same-origin");
}

/**
 * What a script or a style needs of all that. A page loads some twenty, and HTTP/1.1 does not compress headers. The
 * policy is for a worker, which takes it from its own script.
 */
export const FILE_HEADERS = {
  "x-content-type-options": "nosniff",
  "cross-origin-resource-policy": "same-origin",
  "content-security-policy": "default-src 'self'",
};
