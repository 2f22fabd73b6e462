/** Moves to the first field with an error, once the errors have been drawn. */
export function focusFirstInvalid(): void {
  requestAnimationFrame(() => {
    const fields = [...document.querySelectorAll<HTMLElement>('[aria-invalid="true"]')];
    const field = fields.find(({ offsetParent }) => offsetParent !== null);
    field?.focus({ preventScroll: true });
    field?.scrollIntoView({ block: "center" });
  });
}
