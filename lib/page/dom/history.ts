// Browsers announce neither a navigation that the page takes over, nor every step through the history within a page.

let traversals = 0;
let hasMoved = false;

function noteTraversal(): void {
  traversals++;
  hasMoved = true;
}

export function watchHistory(): void {
  window.addEventListener('popstate', noteTraversal, true);
  const { navigation } = window as { navigation?: EventTarget };
  navigation?.addEventListener('currententrychange', (event) => {
    if ((event as { navigationType?: string }).navigationType === 'traverse') traversals++;
    hasMoved = true;
  });
}

/** How many steps back or forward have ended in this document. */
export const countOfTraversals = (): number => traversals;

/** The page's address, if it may have changed since the last time. */
export function takeNewAddress(): string | undefined {
  const address = hasMoved ? location.href : undefined;
  hasMoved = false;
  return address;
}
