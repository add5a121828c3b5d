import type { Pattern } from '../../bridge/locator';
import { NonRetryableError } from '../answer';
import { fillTextBox } from '../fields/fill-text-box';
import { enterField } from '../fields/keyboard';
import { untilClear, type Progress, type Stages } from '../stages/stages';
import { findOption } from './native-select';

/** An input's `<datalist>` is drawn outside the page, and choosing from it enters the option's value. */
export async function* chooseSuggestion(
  progress: Progress,
  input: HTMLInputElement,
  patterns: Pattern[],
): Stages {
  const [pattern] = patterns;
  if (pattern === undefined || patterns.length > 1)
    throw new NonRetryableError(`it takes one option, not ${patterns.length}`);
  yield* untilClear(() => enterField(input, progress.attempt));
  const { value } = yield* untilClear(() => findOption(input.list ?? { options: [] }, pattern));
  yield* fillTextBox(progress, input, value);
}
