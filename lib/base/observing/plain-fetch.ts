/**
 * Chromium does not say whether a `fetch` is kept alive after its page has gone, but it reports who called it. The
 * observer calls each that is not from a function of this name.
 */
export const PLAIN_FETCH = 'fetchWithoutKeepalive';
