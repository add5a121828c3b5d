import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { globSync } from 'glob';
import { displayPath } from '../../base/files/display-path';
import { readText } from '../../base/files/read-text';
import { messageOf } from '../../base/message-of';
import { isRecord } from '../../base/shape';
import { quote } from '../../base/text/quote';
import { UsageError } from '../../base/usage-error';
import { RunEvidence } from '../evidence/run-evidence';
import { ResultsFolder } from '../results-folder';
import { readStored } from '../stored-results';
import {
  changedScreenshotsOf,
  FORMAT,
  VERSION,
  type ChangedScreenshot,
} from './changed-screenshots';

export interface NewBaseline {
  /** A full path. */
  file: string;
  picture: Buffer;
}

type Offer = { baseline: string; picture: Buffer | undefined };

const SOURCES = ['**/*changed-screenshots*.json', '**/shard-*-of-*.json'];
const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

const isChanged = (value: unknown): value is ChangedScreenshot =>
  isRecord(value) && typeof value.baseline === 'string' && typeof value.actual === 'string';

function readList(file: string): ChangedScreenshot[] {
  const name = displayPath(file);
  let list: unknown;
  try {
    list = JSON.parse(readText(file));
  } catch (error) {
    throw new UsageError(`${name} cannot be read as a list of screenshots: ${messageOf(error)}`);
  }
  const { format, version, screenshots } = isRecord(list) ? list : ({} as Record<string, unknown>);
  if (format === FORMAT && version !== VERSION)
    throw new UsageError(`${name} is of version ${String(version)}, which needs a newer Specford.`);
  if (format === FORMAT && Array.isArray(screenshots) && screenshots.every(isChanged))
    return screenshots;
  throw new UsageError(`${name} is no list of changed screenshots.`);
}

function offersIn(file: string): Offer[] {
  const folder = new ResultsFolder(dirname(file), '');
  if (basename(file).includes('changed-screenshots'))
    return readList(file).map(({ baseline, actual }) => ({
      baseline,
      picture: folder.read(actual),
    }));
  const evidence = new RunEvidence(readStored(file), folder);
  return changedScreenshotsOf(evidence.run).map(({ baseline, actual }) => ({
    baseline,
    picture: evidence.bytesOf(actual),
  }));
}

function sourcesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UsageError(`There are no results at ${path}.`);
  return stats.isDirectory()
    ? globSync(SOURCES, { cwd: path, absolute: true }).sort()
    : [resolve(path)];
}

/** Results come from another machine, so they may name only a picture that belongs to a test file of this project. */
function isBaseline(file: string, cwd: string): boolean {
  const [, testFile] =
    /^(.+)-screenshots(?:\/[^/]+)?\/[^/]+\.png$/.exec(file.replaceAll(sep, '/')) ?? [];
  if (!testFile || !statSync(testFile, { throwIfNoEntry: false })?.isFile()) return false;
  let existing = dirname(file);
  while (!existsSync(existing)) existing = dirname(existing);
  return relative(realpathSync(cwd), realpathSync(existing)).split(sep)[0] !== '..';
}

/** The pictures of the failed `matchScreenshot` calls in these results. Throws if any is unfit, so that none is then accepted. */
export function newBaselinesIn(paths: string[], cwd: string): NewBaseline[] {
  const pictures = new Map<string, Buffer>();
  for (const source of paths.flatMap(sourcesAt)) {
    for (const { baseline, picture } of offersIn(source)) {
      const file = resolve(cwd, baseline);
      const refuse = (reason: string): UsageError =>
        new UsageError(
          `${displayPath(source)}: ${quote(baseline)} ${reason} Nothing was accepted.`,
        );
      if (!isBaseline(file, cwd))
        throw refuse(
          'is the baseline of no test file here. Run this from the folder that the tests were run from.',
        );
      if (!picture?.subarray(0, PNG_SIGNATURE.length).equals(PNG_SIGNATURE))
        throw refuse('has no new picture in these results.');
      if (pictures.get(file)?.equals(picture) === false)
        throw refuse(
          'has two new pictures, which differ. Mask what changes, or give each its own name.',
        );
      pictures.set(file, picture);
    }
  }
  return Array.from(pictures, ([file, picture]) => ({ file, picture })).filter(
    ({ file, picture }) => !existsSync(file) || !readFileSync(file).equals(picture),
  );
}
