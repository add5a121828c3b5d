declare const PAGE_SCRIPT: string;
declare const OBSERVER_SCRIPT: string;

export const SANDBOX = 'specford';

/** lib/page, bundled at build time, as a function that installs it. */
export const INSTALL = `function(){${PAGE_SCRIPT}}`;

/**
 * lib/page/observer, as a function to run in the page's own realm. Without a name of its own, Firefox
 * would give its lines in a stack as the page's.
 */
export const OBSERVE = `function(){${OBSERVER_SCRIPT}\n//# sourceURL=anonymous\n}`;

/** Gives `undefined` in a document that was there before the script, such as a new popup's. */
export const RUN = 'function(json){return globalThis.specford?.run?.(json)}';

export const INSTALL_AND_RUN = `function(json){(${INSTALL})();return globalThis.specford.run(json)}`;

export const TAKE_REMOTE_NODES = 'function(){return globalThis.specford.takeRemoteNodes()}';

/** Starts a console line that is a message to the driver. Chromium has no channel from a sandbox. */
export const PAGE_STATE = 'specford:page-state';

export const REPORT_STATES = `function(){(${INSTALL})();globalThis.specford.reportStates((html)=>console.debug('${PAGE_STATE}',html))}`;
