export function requestHref(id: string): string {
  return `/approvals/${id}`;
}
