/** Moves to the first field with an error, once it has been drawn. Its tab may take some frames to open. */
export function focusFirstInvalid(framesLeft = 60): void {
  requestAnimationFrame(() => {
    const fields = [...document.querySelectorAll<HTMLElement>('[aria-invalid="true"]')];
    const field = fields.find(({ offsetParent }) => offsetParent !== null);
    if (!field && framesLeft > 0) focusFirstInvalid(framesLeft - 1);
    field?.focus({ preventScroll: true });
    field?.scrollIntoView({ block: "center" });
  });
}
