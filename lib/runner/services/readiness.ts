import { setMaxListeners } from 'node:events';
import { get as getHttp } from 'node:http';
import { setTimeout as delay } from 'node:timers/promises';

const ASK_AGAIN_AFTER = 5000;
/** An app that answers may log each question. */
const PAUSE_AFTER_ANSWER = 100;

/** The status at an address, or 0 if nothing answers. */
export async function statusAt(url: string, signal: AbortSignal): Promise<number> {
  const get = url.startsWith('https:') ? (await import('node:https')).get : getHttp;
  return new Promise((resolve) => {
    // Nothing is sent or read, so a development certificate is no risk.
    const request = get(url, { agent: false, rejectUnauthorized: false, signal }, (response) => {
      resolve(response.statusCode ?? 0);
      request.destroy();
    });
    request.on('error', () => resolve(0));
  });
}

/** A proxy in front of an app that is still starting answers 502 to 504. */
export const isUp = (status: number): boolean => ![0, 502, 503, 504].includes(status);

export const isHealthy = (status: number): boolean => status >= 200 && status < 300;

/**
 * Asks until the status is right or `isOver`, and gives the last one. A slow answer counts when it
 * comes. An app that was not ready may never answer, so it is asked again meanwhile.
 */
export async function askUntil(
  url: string,
  isRight: (status: number) => boolean,
  isOver: (status: number) => boolean,
): Promise<number> {
  const done = new AbortController();
  setMaxListeners(0, done.signal);
  let [last, nextTry] = [0, 0];
  for (; !isRight(last) && !isOver(last); await delay(10)) {
    if (Date.now() < nextTry) continue;
    nextTry = Date.now() + ASK_AGAIN_AFTER;
    void statusAt(url, done.signal).then((status) => {
      if (!isRight(last)) last = status;
      nextTry = status ? Date.now() + PAUSE_AFTER_ANSWER : 0;
    });
  }
  done.abort();
  return last;
}
