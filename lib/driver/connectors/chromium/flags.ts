const DISABLED_FEATURES = [
  // These make each fresh context dearer.
  'RenderDocument',
  'PaintHolding',
  'BackForwardCache',
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'InitialWebUI',
  'SpareRendererForSitePerProcess',
  // This holds a page's timers back until the frame after each click or key.
  'DeferRendererTasksAfterInput',
  // These go to the network, or put something over the page.
  'Translate',
  'MediaRouter',
  'DialMediaRouteProvider',
  'OptimizationHints',
  'AutofillServerCommunication',
  'PasswordLeakDetection',
  'HttpsUpgrades',
  'HttpsFirstBalancedModeAutoEnable',
  'NetworkTimeServiceQuerying',
  'LensOverlay',
  'GlobalMediaControls',
];

/**
 * Flags for any Chromium under test, here or on a Grid. Some that would save time or memory are left out:
 * `--in-process-gpu` drops a sandbox, `--disable-threaded-compositing` stops frames, and under tighter limits
 * for its heap an app would run with other garbage collection than its users'.
 */
export const CHROMIUM_FLAGS = [
  `--disable-features=${DISABLED_FEATURES.join(',')}`,
  '--allow-pre-commit-input',
  '--deny-permission-prompts',
  '--disable-back-forward-cache',
  '--disable-background-networking',
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-breakpad',
  '--disable-client-side-phishing-detection',
  '--disable-component-extensions-with-background-pages',
  '--disable-component-update',
  '--disable-default-apps',
  '--disable-dev-shm-usage',
  '--disable-domain-reliability',
  '--disable-extensions',
  '--disable-field-trial-config',
  '--disable-hang-monitor',
  '--disable-ipc-flooding-protection',
  '--disable-popup-blocking',
  '--disable-prompt-on-repost',
  '--disable-quic',
  '--disable-renderer-backgrounding',
  '--disable-search-engine-choice-screen',
  // The mapper never resumes a frame that gets a process of its own for the second time, and its
  // page then hangs. The headless shell keeps frames in their page's process anyway.
  '--disable-site-isolation-trials',
  '--disable-sync',
  '--force-color-profile=srgb',
  '--metrics-recording-only',
  '--no-default-browser-check',
  '--no-first-run',
  '--no-pings',
  '--password-store=basic',
  '--use-mock-keychain',
];

export const HEADLESS_FLAGS = [
  '--headless',
  '--hide-scrollbars',
  '--mute-audio',
  // Without a mouse, pages would get their touch-screen styles.
  '--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4',
];

/** Chromium refuses to sandbox itself as root. */
export const sandboxFlags = (sandbox = true): string[] =>
  !sandbox || process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** Flags for a Chromium on this machine, driven over its debugging pipe. */
export function launchFlags(profile: string, headed = false, sandbox = true): string[] {
  return [
    ...CHROMIUM_FLAGS,
    ...(headed ? [] : HEADLESS_FLAGS),
    ...sandboxFlags(sandbox),
    `--user-data-dir=${profile}`,
    '--remote-debugging-pipe',
    '--no-startup-window',
    // One process fewer to start. Only on Linux has that process no sandbox to lose.
    ...(process.platform === 'linux' ? ['--enable-features=NetworkServiceInProcess2'] : []),
  ];
}
