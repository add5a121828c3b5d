import { inspect } from 'node:util';
import Mocha from 'mocha';
import { FileMistakes, type FileMistake } from '../base/files/mistakes';
import { displayPath } from '../base/files/display-path';
import { messageOf } from '../base/message-of';
import { printable } from '../base/text/printable';
import { quote } from '../base/text/quote';
import { readText } from '../base/files/read-text';
import { userFrames, type SourcePlace } from '../base/stack';
import { UsageError } from '../base/usage-error';
import { shorten } from '../base/text/shorten';
import { stepTitles } from '../dsl/calls/step-group';
import type { ErrorRecord, Source } from '../report/results';

const LARGEST_DIFF = 20_000;
const COLOURS = new RegExp(`${'\u001B'}\\[[\\d;]*m`, 'g');

const describePlace = ({ file, line, column }: SourcePlace): string =>
  `${displayPath(file)}:${line}:${column}`;

export const sourceLines = new Map<string, string[]>();

function lineAt({ file, line }: SourcePlace): string | undefined {
  try {
    if (!sourceLines.has(file)) sourceLines.set(file, readText(file).split('\n'));
  } catch {
    return undefined;
  }
  return sourceLines.get(file)?.[line - 1];
}

export function sourceOf(origin: { stack?: string } | undefined): Source | undefined {
  const [place] = userFrames(origin?.stack);
  const text = place && lineAt(place)?.trim();
  return (
    place && {
      file: displayPath(place.file),
      line: place.line,
      text: text && shorten(text, 1000),
    }
  );
}

function diffOf(error: {
  actual?: unknown;
  expected?: unknown;
  showDiff?: boolean;
}): Pick<ErrorRecord, 'actual' | 'expected'> {
  const { actual, expected, showDiff } = error;
  if (showDiff === false || expected === undefined || typeof actual !== typeof expected) return {};
  const [left = '', right = ''] = [actual, expected].map((value) =>
    shorten(typeof value === 'string' ? value : Mocha.utils.stringify(value), LARGEST_DIFF),
  );
  return left === right ? {} : { actual: printable(left), expected: printable(right) };
}

const joined = new WeakMap<object, ErrorRecord>();

/** Those who write .spec files and Markdown may never read a stack. A line in a `define` comes with the `do` that ran it. */
function plainLinesAmong(places: SourcePlace[]): string[] {
  const lines = places
    .filter(({ file }) => /\.(spec|feature\.md)$/i.test(file))
    .map((place) => `Line ${place.line} of ${displayPath(place.file)}: ${lineAt(place)?.trim()}`);
  return [...new Set(lines)];
}

/** A failure with the user's frames alone. One that has none gets the place of `definition`. */
export function toErrorRecord(thrown: unknown, definition?: { stack?: string }): ErrorRecord {
  const error = (typeof thrown === 'object' && thrown !== null ? thrown : {}) as Partial<Error>;
  const known = joined.get(error);
  if (known) return known;
  const own = userFrames(error.stack);
  const places = own.length > 0 ? own : userFrames(definition?.stack).slice(0, 1);
  let message = typeof error.message === 'string' ? error.message : `${inspect(thrown)} was thrown`;
  if (error.cause !== undefined && !message.includes(messageOf(error.cause)))
    message += `\n  Caused by: ${messageOf(error.cause)}`;
  const plainLines = plainLinesAmong(places);
  const titles = stepTitles.get(error);
  if (plainLines.length > 0) message = [message, ...plainLines].join('\n  ');
  else if (titles) message += `\n  In the step ${titles.map(quote).join(' › ')}`;
  return {
    name: typeof error.name === 'string' ? printable(error.name) : 'Error',
    // Some libraries colour their messages.
    message: printable(message.replace(COLOURS, '')),
    frames: [...new Set(places.map(describePlace))],
    ...diffOf(error as object),
  };
}

/** One error that tells of them all, each with its place. */
export function joinErrors(errors: unknown[]): unknown {
  if (errors.length < 2) return errors[0];
  const records = errors.map((error) => toErrorRecord(error));
  const items = records.map(({ message, frames }, index) =>
    [`${index + 1}. ${message}`, ...frames.slice(0, 1).map((frame) => `  In ${frame}`)]
      .join('\n')
      .replaceAll('\n', '\n   '),
  );
  const message = [`${errors.length} failures:`, ...items].join('\n  ');
  const [{ name, frames }] = records as [ErrorRecord];
  const error = new Error(message);
  joined.set(error, { name, message, frames });
  return error;
}

/** Why a file did not load, at its line, without a stack. */
export function mistakesIn(error: unknown, file?: string): FileMistake[] {
  if (error instanceof FileMistakes) return error.mistakes;
  if (error instanceof UsageError) return [{ message: error.message }];
  const { name = 'Error', stack = '' } = (error ?? {}) as Partial<Error>;
  const message = `${name}: ${messageOf(error).replace(/\nRequire stack:.*/s, '')}`;
  // V8 puts the place of a syntax error above the message, and not in the frames.
  const [, broken, line, , marker = ''] =
    (name === 'SyntaxError' && /^(.+):(\d+)\n(.*)\n(\s*)\^?/.exec(stack)) || [];
  const place = broken
    ? { file: broken, line: Number(line), column: marker.replaceAll('\n', '').length + 1 }
    : userFrames(stack)[0];
  return [place ? { ...place, message, sourceLine: lineAt(place) } : { file, message }];
}
