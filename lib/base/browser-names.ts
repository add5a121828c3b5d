/** The browsers that Specford can start. The first is the default. */
export const BROWSER_NAMES = ['chromium', 'firefox', 'webkit'] as const;
export const [DEFAULT_BROWSER] = BROWSER_NAMES;
export type BrowserName = (typeof BROWSER_NAMES)[number];

/** Which browser a `--browser-path` leads to, as far as its words tell. */
export function browserAt(path: string): BrowserName {
  if (/webkit[^/\\]*$/i.test(path)) return 'webkit';
  return /firefox/i.test(path) ? 'firefox' : DEFAULT_BROWSER;
}
