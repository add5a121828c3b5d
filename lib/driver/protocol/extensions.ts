import type { Network } from 'chromium-bidi/out/Default/gen/src/protocol/generated/webdriver-bidi.js';

// What BiDi lacks, in BiDi's own form. A connector that has the means supplies it, and any other
// browser answers "unknown command" and sends no such event.

/** The preferences that a page reads with media queries. */
export interface MediaFeatures {
  'prefers-color-scheme'?: string;
  'prefers-reduced-motion'?: string;
}

export type ExtensionCommand =
  | {
      method: 'specford:emulation.setMedia';
      params: { userContext: string; features: MediaFeatures };
    }
  /** Lays the user's pages out by their viewport tag, on a screen of the window's size. */
  | { method: 'specford:emulation.setMobile'; params: { userContext: string } }
  | { method: 'specford:emulation.slowProcessor'; params: { userContext: string; rate: number } }
  | {
      method: 'specford:permissions.grantEverywhere';
      params: { userContext: string; name: string };
    }
  /** Has the requests that BiDi leaves out, such as a shared worker's, announced or cut off. */
  | {
      method: 'specford:network.watchUnreported';
      params: { userContext: string; offline?: boolean };
    }
  /** For a browser that cannot wait for the answer to `network.authRequired`, and so sends none. */
  | {
      method: 'specford:network.offerCredentials';
      params: {
        userContext: string;
        credentials: { username: string; password: string; origin: string };
      };
    }
  /** Has every page from now on count what its scripts run. */
  | { method: 'specford:coverage.start'; params: Record<string, never> }
  /** Gives the counts since the last time. */
  | { method: 'specford:coverage.take'; params: Record<string, never> }
  /** Undoes a lock of the orientation, with the help of a blank tab. */
  | { method: 'specford:screen.turnBack'; params: { context: string } }
  /** Stops the page of a user's only tab. Each of the two fails where something could be left. */
  | { method: 'specford:wipe.begin'; params: { userContext: string } }
  /** Once the tab has been sent to a blank page. */
  | { method: 'specford:wipe.finish'; params: { userContext: string } };

/** What a connector may add to BiDi's cookies. */
export interface CookieExtras {
  /** For a partitioned cookie, the top page's site. */
  partitionSite?: string;
}

/** What a connector may add to BiDi's account of a request. */
export interface RequestExtras {
  postData?: string;
  /** Also set where the body is too large to come as `postData`. */
  hasPostData?: boolean;
  /** Such as `Script`, `Fetch` or `Ping`. */
  resourceType?: string;
  /** Whether the HTML parser made the request. */
  isFromParser?: boolean;
  /** Its Cookie header is added only later, as it is sent. */
  lacksCookies?: boolean;
}

export type RequestOutline = Pick<
  Network.RequestData,
  'request' | 'method' | 'url' | 'headers' | 'bodySize'
> &
  Partial<Pick<Network.RequestData, 'destination' | 'initiatorType'>> &
  RequestExtras;

export type ExtensionEvent =
  /** As the page makes it. BiDi's own event can wait until there is a connection to send it on. */
  | {
      method: 'specford:requestBegun';
      params: { context: string; request: RequestOutline; sentAt: number };
    }
  | {
      method: 'specford:requestEnded';
      params: { context: string; request: string };
    }
  /** In place of a blocked `network.beforeRequestSent`. A worker's request may have no frame. */
  | {
      method: 'specford:requestPaused';
      params: {
        context: string;
        userContext?: string;
        request: RequestOutline;
      };
    }
  | {
      method: 'specford:unreportedRequest';
      /** `kind` says what cannot be routed, where that is not a worker's request. */
      params: { userContext: string; method: string; url: string; kind?: string };
    }
  /** A worker whose requests cannot be seen has dealt with a page. */
  | { method: 'specford:unseenWorkerHeard'; params: { context: string; worker: string } }
  | { method: 'specford:workerSocketOpened'; params: { context: string; url: string } };
