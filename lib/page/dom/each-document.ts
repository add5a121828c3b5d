const setUps: (() => void)[] = [];
let current: Document | undefined;

/** A popup or frame of its opener's origin keeps its window, and this code, for its first page. */
export function noticeNewDocument(): void {
  if (current === document) return;
  current = document;
  for (const setUp of setUps) setUp();
}

/** Runs `setUp` now, and again when the window is given another document. */
export function forEachDocument(setUp: () => void): void {
  current ??= document;
  setUps.push(setUp);
  window.addEventListener('DOMContentLoaded', noticeNewDocument);
  setUp();
}
