// What the connector and the host say to each other, as lines of JSON.
import type { Cookie } from '../../../../bridge/records';

export interface Size {
  width: number;
  height: number;
}

export interface PreloadScript {
  source: string;
  /** The name of its isolated world. With none it runs among the page's own scripts. */
  world?: string;
}

/** What WebKit sets for a whole process. Users who differ in it need a host each. */
export interface HostSettings {
  locale?: string;
  timezone?: string;
  scale?: number;
  /** A certificate that one user has accepted holds for all the others of its process. */
  acceptsInsecureCerts?: boolean;
  position?: { latitude: number; longitude: number; accuracy?: number };
}

export interface UserSettings {
  viewport: Size;
  userAgent?: string;
  credentials?: { username: string; password: string; origin: string };
  downloads?: string;
  permissions: string[];
  scripts: PreloadScript[];
  isOffline: boolean;
}

export interface HostCookie extends Omit<Cookie, 'sameSite' | 'expires' | 'partition'> {
  sameSite: 'none' | 'lax' | 'strict';
  expiry?: number;
}

export interface Picture {
  isOfDocument: boolean;
  type: 'png' | 'jpeg';
  clip?: Size & { x: number; y: number };
}

export type DialogType = 'alert' | 'confirm' | 'prompt' | 'beforeunload';

/** A tab is known by the id of its first page, which the inspector tells too. */
export interface HostCommands {
  setUser(args: { user: string; settings: UserSettings }): void;
  removeUser(args: { user: string }): void;
  openTab(args: { user: string }): Promise<string>;
  /** Lets a popup begin to load, once it is being watched. */
  release(args: { tab: string }): void;
  /** Makes it the view that the driver gets when it next asks for a new one. */
  offer(args: { tab: string }): void;
  closeTab(args: { tab: string }): void;
  activate(args: { tab: string }): void;
  resize(args: { tab: string; size: Size }): Promise<void>;
  /** These three settle once the navigation has begun, or has stayed within its page. */
  navigate(args: { tab: string; url: string }): Promise<void>;
  reload(args: { tab: string }): Promise<void>;
  /** False where there is no such entry. */
  traverse(args: { tab: string; delta: number }): Promise<boolean>;
  /** Settles after all that the user's network process has been asked so far. */
  awaitNetwork(args: { user: string }): Promise<void>;
  /** Has the top page's world come into being. */
  enterWorld(args: { tab: string; world: string }): Promise<void>;
  /** Gives base 64. */
  picture(args: { tab: string } & Picture): Promise<string>;
  answerDialog(args: { tab: string; accepts: boolean; text?: string }): void;
  setDoubleClickTime(args: { time: number }): void;
  getCookies(args: { user: string }): Promise<HostCookie[]>;
  setCookie(args: { user: string; cookie: HostCookie }): Promise<void>;
  deleteCookies(args: { user: string; filter: Partial<HostCookie> }): Promise<void>;
}

export type TabEvent = { tab: string } & (
  | { is: 'opened'; user: string }
  | { is: 'closed' | 'crashed' }
  /** One of its frames has been allowed a navigation, which the page is about to begin. */
  | { is: 'navigating' }
  | { is: 'dialog'; type: DialogType; message: string; defaultValue?: string }
  /** The inspector has seen its request only if it began as a navigation. */
  | { is: 'downloadBegun'; url: string; name: string; isInspected: boolean }
  | { is: 'downloadEnded'; url: string; path?: string }
);

export type HostRequest = { id: number; command: keyof HostCommands; args: never };

export type HostMessage = { id: number; result?: unknown; error?: string } | TabEvent;

/** The host's one argument. */
export interface HostStart extends HostSettings {
  profile: string;
  /** Whether the display is a person's, with a window manager. */
  isShown: boolean;
}
