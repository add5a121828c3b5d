import { sep } from 'node:path';
import { commandWord } from '../../base/system/command-word';
import type { RunResults } from '../results';
import type { ResultsFolder } from '../results-folder';

export const FORMAT = 'specford-changed-screenshots';
export const VERSION = 1;

export interface ChangedScreenshot {
  /** Relative to where the command ran. */
  baseline: string;
  /** As in `Step.screenshot`. */
  actual: string;
}

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

/** A flaky test's picture is not among them, since its baseline was right after all. */
export const changedScreenshotsOf = ({ results }: RunResults): ChangedScreenshot[] =>
  results.flatMap(({ state, comparison }) =>
    state === 'failed' && comparison?.baseline && comparison.actual
      ? { baseline: withSlashes(comparison.baseline), actual: withSlashes(comparison.actual) }
      : [],
  );

/** Lists the pictures in the results folder that could take their baselines' place. Gives a note, if there are any. */
export function saveChangedScreenshots(run: RunResults, folder: ResultsFolder): string | undefined {
  const screenshots = changedScreenshotsOf(run).filter(({ actual }) => folder.holds(actual));
  if (screenshots.length === 0) return undefined;
  const name = folder.nameForReport(
    `changed-screenshots${run.shard ? `-${run.shard.index}` : ''}.json`,
  );
  folder.write(
    name,
    `${JSON.stringify({ format: FORMAT, version: VERSION, screenshots }, null, 2)}\n`,
  );
  return `If the new screenshots are right: npx specford baselines accept ${commandWord(folder.display(''))}`;
}
