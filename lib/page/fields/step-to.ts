import { quote } from '../../base/text/quote';
import { NonRetryableError } from '../answer';
import { attributeOf, matches } from '../dom/tree';
import { Key } from '../stages/stage-input';
import { happensSoon, letPageRun, type Progress, type Stages } from '../stages/stages';
import { FieldFill } from './field-fill';
import { valueOf } from './value';

const MOST_KEYS_AT_ONCE = 200;
const MOST_ROUNDS = 200;

/** Which key goes up depends on the widget's direction and the language's, so it is found by trying. */
const KEY_PAIRS = [
  [Key.right, Key.left],
  [Key.up, Key.down],
] as const;

function refuseUnfitNumber(control: Element, text: string): number {
  const limit = (name: string, otherwise: number): number =>
    Number(attributeOf(control, name) ?? otherwise);
  const [least, most] = [limit('aria-valuemin', -Infinity), limit('aria-valuemax', Infinity)];
  const wanted = text.trim() === '' ? NaN : Number(text);
  if (wanted >= least && wanted <= most) return wanted;
  const range = Number.isFinite(most - least) ? ` from ${least} to ${most}` : '';
  throw new NonRetryableError(`it takes a number${range}, not ${quote(text)}`);
}

/** Sets a slider or a spin button with its arrow keys. */
export async function* stepTo(progress: Progress, control: Element, text: string): Stages {
  const wanted = refuseUnfitNumber(control, text);
  const fill = new FieldFill(
    progress,
    control,
    text,
    (field) => Math.abs(Number(valueOf(field)) - wanted) < 1e-9,
  );
  await fill.settle();
  const distance = (): number => wanted - Number(valueOf(fill.field));
  /** Gives how far each press moved it. */
  async function* press(key: string, count: number): Stages<number> {
    const before = distance();
    yield* fill.keys({ keys: key.repeat(count) });
    await letPageRun(progress);
    await happensSoon(progress, 100, () => distance() !== before);
    return (before - distance()) / count;
  }
  const pairs = matches(control, '[role~=slider]') ? KEY_PAIRS : KEY_PAIRS.toReversed();
  for (const [up, down] of pairs) {
    if (fill.isDone()) return;
    let [key, other] = distance() > 0 ? [up, down] : [down, up];
    let step = yield* press(key, 1);
    if (step === 0) {
      [key, other] = [other, key];
      step = yield* press(key, 1);
    }
    if (step === 0) continue;
    // Some widgets lose keys that come faster than they draw, so each round measures again.
    for (let round = 0; round < MOST_ROUNDS && !fill.isDone(); round++) {
      const presses = Math.round(distance() / step);
      if (presses === 0) {
        throw new NonRetryableError(
          `it moves in steps of ${Number(Math.abs(step).toPrecision(10))}, and the nearest is ${valueOf(fill.field)}`,
        );
      }
      const count = Math.min(Math.abs(presses), MOST_KEYS_AT_ONCE);
      if ((yield* press(presses > 0 ? key : other, count)) === 0) return;
    }
    return;
  }
}
