import { quote } from '../../base/text/quote';
import { done, notYet, type Answer } from '../answer';
import { attributeOf, isConnected } from '../dom/tree';
import { isTextBox } from '../seeing/controls';
import { Key, sendKeys } from '../stages/stage-input';
import { letPageRun, untilClear, type Progress, type Stages } from '../stages/stages';
import { enterField } from './keyboard';
import { expectValue } from './later-undo';
import { segmentValueOf } from './segments';

function holdsPart(segment: Element, part: string): boolean {
  const shown = segmentValueOf(segment);
  if (part === '') return isTextBox(segment) ? shown === '' : !/\d/.test(shown);
  if (!/^\d+$/.test(part)) return shown.toLowerCase() === part.toLowerCase();
  const number = /^\d+$/.test(shown)
    ? shown
    : !isTextBox(segment) && attributeOf(segment, 'aria-valuenow');
  return !!number && Number(number) === Number(part);
}

/** Types each part of a date or a code into its own segment. */
export async function* fillSegments(progress: Progress, parts: Map<Element, string>): Stages {
  const entered = new Set<Element>();
  // A page may take a complete code away, but not one that lacks a part.
  const isWrong = ([segment, part]: [Element, string]): boolean =>
    (isConnected(segment) || !entered.has(segment)) && !holdsPart(segment, part);
  const check = (): Answer<null> => {
    const [segment] = [...parts].find(isWrong) ?? [];
    if (!segment) return done(null);
    const shown = progress.secret ? 'it was' : quote(segmentValueOf(segment));
    return notYet(`the page left its part ${[...parts.keys()].indexOf(segment) + 1} as ${shown}`);
  };
  const [first] = parts.keys();
  expectValue(progress.attempt, { verb: 'fill', field: () => first as Element, check });
  // Twice, since a date may refuse its day until it has its month. A code is sent only once.
  const passes = [...parts.keys()].every(isTextBox) ? 1 : 2;
  for (let pass = 0; pass < passes; pass++) {
    for (const [segment, part] of parts) {
      if (!isWrong([segment, part])) continue;
      yield* untilClear(() => enterField(segment, progress.attempt));
      await letPageRun(progress);
      if (isTextBox(segment)) segment.select();
      const rubOut = isTextBox(segment) ? Key.delete : Key.backspace.repeat(4);
      const keys = /^[AP]M$/i.test(part) && !isTextBox(segment) ? part.charAt(0) : part || rubOut;
      entered.add(segment);
      const maySuffice = [...parts].every((pair) => entered.has(pair[0]) || !isWrong(pair));
      yield* sendKeys(progress, segment, { keys, maySuffice });
      await letPageRun(progress);
    }
  }
}
