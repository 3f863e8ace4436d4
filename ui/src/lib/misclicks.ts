/**
 * A list moves up when one of its rows is dealt with, and a screen follows the one before. So no button
 * takes the second click of a double click, or a held key, unless it is marked `data-repeats`.
 */
export function ignoreRepeats(): void {
  function stop(event: Event): void {
    if (event.target instanceof Element && event.target.closest("button:not([data-repeats])")) {
      event.preventDefault();
      event.stopImmediatePropagation();
    }
  }
  window.addEventListener("click", (event) => event.detail > 1 && stop(event), true);
  window.addEventListener(
    "keydown",
    (event) => event.repeat && ["Enter", " "].includes(event.key) && stop(event),
    true,
  );
}
