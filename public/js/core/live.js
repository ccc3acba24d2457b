const PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 10_000;
/** Reading a large account is slow, and the console must leave the server to the client under test. */
const REST_PER_WORK = 5;

/** Calls `update` again and again while the tab can be seen, and at once when it comes back into view. */
export async function keepUpdating(update) {
  let wake;
  document.addEventListener('visibilitychange', () => wake?.());
  for (let pause = PAUSE_MS; ;) {
    await new Promise((resolve) => setTimeout((wake = resolve), pause));
    const start = performance.now();
    // Behind a dialog nothing can be read, and the button that opened it must stay to get the focus back.
    if (!document.hidden && !document.querySelector('dialog[open]')) await update();
    pause = Math.min(LONGEST_PAUSE_MS, PAUSE_MS + REST_PER_WORK * (performance.now() - start));
  }
}
