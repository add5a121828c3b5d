import { place, type Placement } from '../../base/placement';
import type { Position } from '../../bridge/records';
import type { BidiEvent } from '../protocol/bidi';
import { isCalledOff } from '../protocol/called-off';
import { fromHeaders } from '../protocol/headers';
import { isRedirect } from '../protocol/request-events';
import type { Tab } from './tab';

const LOADS_A_PAGE = /^(https?|file|data|blob|about):/;

function isForAnotherProgram(address = ''): boolean {
  return URL.canParse(address) && !LOADS_A_PAGE.test(new URL(address).protocol);
}

/** One browsing context, and where its navigations stand. */
export class Frame {
  url = 'about:blank';
  /** A navigation that has been asked for, with no document yet. */
  pending: { id: string | null; url: string; since: number; hasRequest?: boolean } | undefined;
  /** When a navigation failed, until the browser's error page has taken its place. */
  failedAt: number | undefined;
  /** When the latest navigation began. */
  navigatedAt = 0;
  /** How many documents have come. */
  documents = 0;
  /** When the current document arrived. */
  committedAt = Date.now();
  /** Set if that document came with no observer, and was given one then. */
  observedLateAt: number | undefined;
  /** When an action last stopped waiting for that document's scripts. */
  scriptsGivenUpAt: number | undefined;
  /** Set while a timer may still undo a value that an action has set in it. */
  watchesValues = false;
  /** The same as `committedAt`, while the document is still loading. */
  loadingSince: number | undefined;
  /** How many navigations have begun, or been called off at the leave-page prompt. */
  attempts = 0;
  /** How many have been called off so. */
  stays = 0;
  /** The value of `attempts` when the page last answered. */
  attemptsSeen = 0;
  /** How many navigations have changed the address or the document. */
  arrivals = 0;
  /** The HTTP status of the latest navigation, or why it has none. While it `redirects`, no page has been reached. */
  response:
    | { url: string; status?: number; redirects?: boolean; error?: string; refresh?: string }
    | undefined;
  /** The matrix that took its points to the page around it, when that was last asked. */
  placement: Placement = [1, 0, 0, 1, 0, 0];
  /** False where the page has no timers or events, so that the driver has to do the polling. */
  runsScripts = true;
  /** Set while the document has not answered since it came or loaded. */
  isUnasked = false;
  /** The latest try whose input landed just as the page began to leave. */
  landedTry: number | undefined;
  gone = false;
  private latestNavigation: string | null = null;

  constructor(
    readonly id: string,
    readonly tab: Tab,
    readonly parent?: Frame,
  ) {}

  /** Where a point in this frame is in one around it. */
  pointIn(outer: Frame, point: Position): Position {
    if (outer === this || !this.parent) return point;
    return this.parent.pointIn(outer, place(this.placement, point));
  }

  isWithin(outer: Frame): boolean {
    return this === outer || !!this.parent?.isWithin(outer);
  }

  handle({ method, params }: BidiEvent): void {
    switch (method) {
      case 'browsingContext.navigationStarted':
        this.attempts++;
        // Firefox never says how a navigation to another program, such as tel:, has ended.
        // Nor does it give the address of one that a leave-guard is holding up.
        if (!params.url || LOADS_A_PAGE.test(params.url)) {
          this.pending = {
            id: params.navigation,
            url: params.url ?? 'the next page',
            since: Date.now(),
          };
        }
        this.latestNavigation = params.navigation;
        this.navigatedAt = Date.now();
        this.response = undefined;
        break;
      case 'browsingContext.navigationCommitted':
        if (this.pending?.id === params.navigation) this.pending = undefined;
        this.documents++;
        this.committedAt = Date.now();
        this.observedLateAt = this.scriptsGivenUpAt = undefined;
        this.watchesValues = false;
        this.isUnasked = true;
        this.failedAt = undefined;
        // Firefox's error pages have an address of their own, and never finish loading.
        if (/^about:\w+error/.test(params.url)) {
          this.loadingSince = undefined;
          this.url = this.response?.url ?? this.url;
          break;
        }
        this.loadingSince = Date.now();
        this.arrive(params.url);
        break;
      case 'browsingContext.load':
        // Chromium gives an old document's load the id of the navigation that is leaving it.
        if (this.loadingSince === undefined) this.endNavigation(params.navigation);
        this.loadingSince = this.failedAt = undefined;
        this.isUnasked = true;
        break;
      case 'network.beforeRequestSent':
        if (this.pending?.id === params.navigation) this.pending.hasRequest = true;
        break;
      case 'browsingContext.fragmentNavigated':
        this.endNavigation(params.navigation);
        this.arrive(params.url);
        break;
      case 'browsingContext.historyUpdated':
        this.noteAddress(params.url);
        break;
      case 'browsingContext.navigationFailed':
      case 'browsingContext.navigationAborted':
        this.endNavigation(params.navigation);
        break;
      case 'browsingContext.downloadWillBegin':
        this.attempts++;
        if (params.url === (this.response?.url ?? this.pending?.url)) this.pending = undefined;
        break;
      case 'browsingContext.userPromptClosed':
        if (`${params.type}` !== 'beforeunload' || params.accepted) break;
        this.attempts++;
        this.stays++;
        this.pending = undefined;
        break;
      case 'network.responseStarted': {
        if (!params.navigation || params.navigation !== this.latestNavigation) break;
        const { status } = params.response;
        const headers = fromHeaders(params.response.headers);
        const redirects = isRedirect(status, headers) && !isForAnotherProgram(headers.location);
        this.response = { url: params.request.url, status, redirects, refresh: headers.refresh };
        if ([204, 205].includes(status)) this.endNavigation(params.navigation);
        break;
      }
      case 'network.fetchError':
        if (!params.navigation) break;
        if (isCalledOff(params.errorText)) {
          this.endNavigation(params.navigation);
          break;
        }
        this.failedAt = Date.now();
        if (this.response?.url !== params.request.url || this.response.redirects) {
          this.response = { url: params.request.url, error: params.errorText };
        }
        break;
      case 'browsingContext.contextDestroyed':
        this.gone = true;
        this.pending = this.loadingSince = this.failedAt = undefined;
        break;
    }
  }

  /** For a change within the document, which the browser and the page may both tell of. */
  noteAddress(url: string): void {
    if (url !== this.url) this.arrive(url);
  }

  private arrive(url: string): void {
    this.url = url;
    this.arrivals++;
  }

  private endNavigation(id: string | null): void {
    if (this.pending?.id === id) this.pending = undefined;
  }
}
