import { basename, dirname, join } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import { assertShape, flag, isRecord, oneOrMore, record, shape, text } from '../../base/shape';
import { quote } from '../../base/text/quote';
import type { Locator } from '../../bridge/locator';
import { searched, subjectOf, wholePage, type Subject } from '../calls/subject';
import type { UserHandle } from '../calls/user-handle';
import type { FeatureUsers } from '../context';
import { host } from '../host';
import { toText } from '../pattern';
import { Query } from '../query/query';
import type { Selector } from '../query/selector';

export interface MatchScreenshotOptions {
  /** What to paint over, such as a clock. A selector is looked for in the whole page. */
  mask?: Query | Selector | readonly (Query | Selector)[];
  /** How much may differ: a share of the pixels, such as 0.01, or from 1 up their number. Default: 0. */
  tolerance?: number;
  /** For a browser: the whole page, and not only what the window shows. Default: `false`. */
  fullPage?: boolean;
}

const LONGEST_NAME = 200;

const OPTIONS = record({
  mask: oneOrMore(shape('a query or a selector', (mask) => text.accepts(mask) || isRecord(mask))),
  tolerance: shape(
    'a share of the pixels below 1, or a whole number of them',
    (value) => typeof value === 'number' && value >= 0 && (value < 1 || Number.isInteger(value)),
  ),
  fullPage: flag,
});

/** Beside the test's file. What some system forbids in a file's name is spelled out. */
function baselineFor(name: string, { owner }: UserHandle): string {
  const safe = name
    .normalize()
    .replace(/\.png$/i, '')
    .replace(
      /^\.|[\\/:*?"<>|%\p{Cc}]/gu,
      (sign) => `%${sign.charCodeAt(0).toString(16).padStart(2, '0')}`,
    );
  if (safe.trim() === '' || Buffer.byteLength(safe) > LONGEST_NAME)
    throw new TypeError(`A screenshot's name must be from 1 to ${LONGEST_NAME} bytes long.`);
  const { file } = owner as FeatureUsers;
  return join(dirname(file), `${basename(file)}-screenshots`, host.settings.project ?? '', safe);
}

function maskFor(mask: unknown, { tab }: Subject): Locator {
  const subject = mask instanceof Query ? subjectOf(mask) : searched(wholePage(tab), mask);
  if (subject.tab.state === tab.state) return subject.locator;
  throw new TypeError(`The mask ${subject.description} is in another tab than the screenshot.`);
}

/** @internal */
export function matchScreenshot(
  subject: Subject,
  [given, options = {}]: unknown[],
  message?: string,
): void {
  const { tab, locator, description } = subject;
  const name = toText(given, "A screenshot's name");
  assertShape(options, OPTIONS, 'options');
  const { mask = [], tolerance = 0, fullPage = false } = options as MatchScreenshotOptions;
  const baseline = baselineFor(name, tab.user);
  host.noteBaseline(baseline);
  const written = tab.call(
    'matchScreenshot',
    {
      locator: locator.steps.length > 0 ? locator : undefined,
      fullPage,
      masks: (Array.isArray(mask) ? mask : [mask]).map((one) => maskFor(one, subject)),
      tolerance,
      baseline,
      updates: !!host.flags.updateScreenshots,
    },
    {
      what: `${description || 'the page'} to match the screenshot ${quote(name)}`,
      assertion: true,
      message,
    },
  );
  if (written) process.stderr.write(`Wrote ${displayPath(written)}\n`);
}
