/** How long a page may take to make its next request, once it has an answer. */
export const REACTION = 50;
/** The same after an action, unless the page is seen to have had its turn sooner. */
export const LONGEST_TURN = 500;

/** A request that has not been answered in full. */
export interface Flight {
  id: string;
  method: string;
  url: string;
  frame: string;
  series: string;
  startedAt: number;
  isScript: boolean;
  /** Whether it is for a picture, a font or a stylesheet. */
  isAsset: boolean;
  /** Whether the page's HTML asked for it. */
  isParsed: boolean;
  /** Whether the page is known to keep it open: it has outlasted a wait, or replaced such a one. */
  isKeptOpen: boolean;
  /** Whether the last action or navigation set it off. */
  isSetOff: boolean;
  /** Whether any action did, as opposed to a page by itself. */
  isByAction: boolean;
  mayBePolling: boolean;
  /** Whether it came on the heels of what may have been a long poll. */
  mayBeRenewal: boolean;
  /** When it is taken for a long poll, if it is still open. */
  doubtEndsAt?: number;
  /** Set once its response has begun, where the end of that may never be reported. */
  mayBeUnread?: boolean;
  /** When it was told to go elsewhere, until it does. */
  redirectedAt?: number;
}

export const nameOf = ({ method, url }: Flight): string => `${method} ${url.slice(0, 200)}`;
