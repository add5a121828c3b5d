import type { Verdict } from '../../bridge/calls';

/** A line to a browser that carries WebDriver BiDi messages. */
export interface Transport {
  send(message: object): void;
  /** Set by the client. */
  onMessage: (message: object) => void;
  onClose: (reason: string) => void;
  /** BiDi has no event for a crashed tab, so a connector that learns of one says so here. */
  onCrash?: (context: string, reason?: string) => void;
}

/** How this browser differs, so that nothing outside the connectors asks which one it is. */
export interface Traits {
  /** For messages. */
  name: string;
  /** The browser and its system, as in `chromium-linux`, for the names of baselines. */
  platform: string;
  /** The browser is on another machine, with other files. */
  remote: boolean;
  /** A file input can be given the paths of files. */
  takesFilePaths: boolean;
  /** An unanswered request for credentials opens a prompt that nobody can close. */
  promptsForCredentials: boolean;
  /** A window shows the page alone. A person has no address bar there, no dialogs and no lists. */
  hasBareWindows?: boolean;
  /** Only the window in front gets focus and blur events. */
  hasOneFocus: boolean;
  /** A script may move the focus into a frame of another origin only once a person has used that. */
  focusesOnlyUsedFrames?: boolean;
  /** Mouse input for the top page reaches its frames, whichever process they are in. */
  routesMouseFromTop: boolean;
  /** A `draggable` element's drag goes on after it has begun. */
  carriesNativeDrags: boolean;
  /** It reports its own notices, such as a rejected cookie, as it does uncaught errors. */
  logsNoticesAsErrors: boolean;
  /** Each cookie comes with the partition that it is in. */
  namesCookiePartitions: boolean;
  /** A WebSocket's handshake is paused like any other request. */
  pausesSockets: boolean;
  /** A request is reported before the page's next answer, and never overtaken by it. */
  tellsOfRequestsAtOnce: boolean;
  /** The connector puts the observer into each dedicated worker, before the worker's script. */
  observesWorkers: boolean;
  /** A response that may not be cached is never reported complete unless the page reads it. */
  leavesUnreadResponsesOpen: boolean;
  /** The stubs whose Set-Cookie lines it passes over. */
  dropsCookiesOf?: 'redirects' | 'stubs';
  /** How a request gets to the server of a stub's parts, if it can: with its address changed unseen, or by a redirect. */
  reachesPartsBy?: 'address' | 'redirect';
  /** All that a user leaves can be either wiped or noticed, so that its tab can serve another. */
  wipesUsers: boolean;
}

/** What only a session at an endpoint has. */
export interface RemoteSession {
  /** Whether so much of its time has gone that the next feature should get another. */
  isOld(): boolean;
  beginFeature(): void;
  endFeature(verdicts: Verdict[]): void;
  /** Set where the endpoint hands downloads over. */
  downloads?: {
    allowFor(userContext: string): void;
    /** Gives a file here for one that the browser has saved. */
    fetch(remotePath: string): Promise<string>;
  };
}

export interface Connection {
  transport: Transport;
  traits: Traits;
  /** False where the connector has opened the session by other means. */
  needsSession: boolean;
  /** For a browser on this machine: its program, and a folder that it can write to. */
  local?: { path: string; scratch: string };
  session?: RemoteSession;
  /** For a browser that wears out: after how many windows another should take its place. */
  mostWindows?: number;
  /** What the user should hear once, such as why another browser was passed over. */
  warnings?: string[];
  close(): Promise<void>;
}

/** Dialogs stay open until the driver answers them. Only the object form covers beforeunload. */
export const SESSION_CAPABILITIES = {
  unhandledPromptBehavior: { default: 'ignore', beforeUnload: 'ignore' },
} as const;
