import { format, inspect } from 'node:util';
import type { ConsoleLine } from '../../bridge/records';
import type { Protocol } from './bidi';
import { fromRemote } from './values';

/** Without a stack, only its form tells an exception from a notice: a name and a colon. */
const EXCEPTION = /^(uncaught exception|(?!WebRTC|WebGL)[\w$.]*)(:|$)/;

const shown = (name: string): object => ({ [inspect.custom]: () => name });

function textOf({ args, text }: Protocol.Log.ConsoleLogEntry): string {
  // Firefox has an error's words only in its own text.
  if (text && /\w: /.test(text) && args.some(({ type }) => type === 'error')) return text;
  const values = args.map((value) =>
    fromRemote(value, (tagged) => shown(`[${tagged.parts.join(' ')}]`)),
  );
  try {
    return format(...values);
  } catch {
    // Node has more placeholders than a browser, and some of them throw.
    return values.map((value) => (typeof value === 'string' ? value : inspect(value))).join(' ');
  }
}

export function toConsoleLine(entry: Protocol.Log.Entry, mayBeNotice: boolean): ConsoleLine {
  const text = 'args' in entry ? textOf(entry) : (entry.text ?? '');
  const isException = !mayBeNotice || !!entry.stackTrace?.callFrames.length || EXCEPTION.test(text);
  return { level: entry.level, text, uncaught: entry.type === 'javascript' && isException };
}

/** The script and the line at which an error was thrown. */
export function placeOf({ stackTrace }: Protocol.Log.Entry): string | undefined {
  // An error of a built-in, such as `fetch`, has the observer's frames on top.
  const frame = stackTrace?.callFrames.find(({ url }) => url.startsWith('http'));
  return frame && `${frame.url.replace(/[?#].*/s, '')}:${frame.lineNumber + 1}`;
}
