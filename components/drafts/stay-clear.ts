const GAP_PX = 12;

/** The ref of a bar that sticks to the bottom: whatever has the focus is scrolled out from under it. */
export function keepFocusClearOf(bar: HTMLElement): () => void {
  const scroller = bar.closest<HTMLElement>(".overflow-y-auto") ?? document.documentElement;

  function uncover(): void {
    const focused = document.activeElement;
    if (!focused || bar.contains(focused) || !scroller.contains(focused)) return;
    // A dialog lies over the bar, unless the bar is in it.
    if (focused.closest("[role=dialog]") !== bar.closest("[role=dialog]")) return;
    const [field, cover] = [focused.getBoundingClientRect(), bar.getBoundingClientRect()];
    const covered = field.bottom > cover.top - GAP_PX && field.top < cover.bottom;
    if (covered && field.height < cover.top / 2) scroller.scrollBy(0, field.bottom - cover.top + GAP_PX);
  }
  function onFocus({ target }: Event): void {
    // A button that moved between a press and its release would lose the click.
    if ((target as Element).matches(":focus-visible")) requestAnimationFrame(uncover);
  }
  const observer = new ResizeObserver(() => {
    // The browser heeds this as it scrolls to a field or to the caret.
    scroller.style.scrollPaddingBottom = `${bar.offsetHeight + 3 * GAP_PX}px`;
    uncover();
  });

  observer.observe(bar);
  for (const type of ["focusin", "input"]) document.addEventListener(type, onFocus);
  return () => {
    observer.disconnect();
    for (const type of ["focusin", "input"]) document.removeEventListener(type, onFocus);
    scroller.style.scrollPaddingBottom = "";
  };
}
