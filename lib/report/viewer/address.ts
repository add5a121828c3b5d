/** What the reader has chosen. It is kept after the # of the page's address, so that it can be passed on. */
export interface Choice {
  show: string;
  search: string;
  sort: string;
  /** The id of the test that is open. */
  test: string;
}

const DEFAULTS: Choice = { show: 'all', search: '', sort: '', test: '' };

export function readChoice(): Choice {
  const given = new URLSearchParams(location.hash.slice(1));
  const entries = Object.entries(DEFAULTS).map(([key, usual]: [string, string]) => [
    key,
    given.get(key) ?? usual,
  ]);
  return Object.fromEntries(entries) as Choice;
}

export function addressOf(choice: Partial<Choice>): string {
  const chosen = Object.entries(choice).filter(
    ([key, value]) => value !== DEFAULTS[key as keyof Choice],
  );
  return `#${new URLSearchParams(chosen).toString().replaceAll('%3A', ':').replaceAll('%40', '@')}`;
}

export function keepChoice(choice: Choice): void {
  try {
    history.replaceState(null, '', addressOf(choice));
  } catch {
    // Safari allows only so many changes in a while, and a sandboxed page none.
  }
}
