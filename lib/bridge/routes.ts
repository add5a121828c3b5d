/** What a route does with a request, after `delay` milliseconds. */
export type RouteAnswer = { delay?: number } & (
  | { does: 'abort' }
  | { does: 'pass' }
  | { does: 'respond'; status: number; headers: Record<string, string>; body: Uint8Array }
  | { does: 'stream'; status: number; headers: Record<string, string>; parts: BodyPart[] }
);

/** `delay` counts from the part before. */
export interface BodyPart {
  body: Uint8Array;
  delay: number;
}

export interface RouteRule {
  id: number;
  pattern: { source: string; flags: string };
  method?: string;
  times?: number;
  delay?: number;
  /** Without one, the test thread is asked. */
  answer?: RouteAnswer;
}

/** `body` is absent where the browser has not kept it. */
export interface SentRequest {
  method: string;
  url: string;
  headers: Record<string, string>;
  body?: string;
  /** Of the body, in bytes, where the browser has said. */
  size?: number;
  /** The browser has not told what its Cookie header will be. */
  lacksCookies?: boolean;
}

export interface AnsweredRequest {
  request: SentRequest;
  status?: number;
  error?: string;
  response?: Pick<SentRequest, 'headers' | 'body'>;
}

/** What the driver tells the test thread of a route, at any time. */
export type RouteNotice =
  | { is: 'question'; route: number; question: number; request: SentRequest }
  | { is: 'miss'; route: number; reason: string };
