/** The browsers that Specford can start. The first is the default. */
export const BROWSER_NAMES = ['chromium', 'firefox', 'webkit'] as const;
export const [DEFAULT_BROWSER] = BROWSER_NAMES;
export type BrowserName = (typeof BROWSER_NAMES)[number];
