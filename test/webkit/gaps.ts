/** The conformance tests that WebKit skips, by file. docs/browsers.md has the reason for each. */
const GAPS = {
  'actions/focus-and-keys': ['tap touches, and returns after the click and its navigation'],
  'actions/mouse': [
    'works in a frame of its own site under zoom:.6',
    'works in a frame of another site under zoom:.6',
  ],
  'browser/contexts': ['works with scripts turned off'],
  'browser/devices': [
    'has its size, scale, touch screen and user agent, and lays a page out as a phone does',
    'is worked by mouse and by touch, on a page that is zoomed out or wider than the screen',
  ],
  'browser/emulation': [
    'grants permissions by name',
    'gives a touch screen, on which actions still work',
  ],
  'browser/history': [
    'over a navigation that the page took over',
    'calls back after a navigation that the page took over',
    'fails where the page calls it off',
    'is not needed to follow navigation.navigate',
    'is not needed to follow a javascript: address with a value',
  ],
  'browser/leaving': [
    'stay when a leave-guard is dismissed, after reload',
    'stay when a leave-guard is dismissed, after visit',
    'stay when a leave-guard is dismissed, after back',
    'stay when a leave-guard is dismissed, after a script',
    'give no verdict on a page that is leaving by a javascript: address',
    'wait and fail in a frame without scripts as in any other',
  ],
  'browser/navigation': [
    'does not stall on a link that the Navigation API takes over',
    'stays when the leave-guard is dismissed',
  ],
  'browser/routes': ['apply to what a service worker passes on'],
  'browser/saved-state': ['keeps a partitioned cookie in its partition'],
  'page/accessibility': ['looks into shadow roots, and frames of any origin or without scripts'],
  'page/browser-work': [
    'is waited for behind a file that is iterated over',
    'is waited for behind a smooth scroll',
    'holds nothing up where an older ticker scrolls',
  ],
  'page/hostile-pages': ['works on a page with elements named like globals'],
  'page/idle': ['is waited for behind an idle callback', 'is waited for behind a posted task'],
};

/** Those within the given files and folders. */
export const gapsIn = (parts) =>
  Object.entries(GAPS).flatMap(([file, titles]) =>
    parts.some((part) => `${file}.ts`.startsWith(part)) ? titles : [],
  );
