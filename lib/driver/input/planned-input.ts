import type { InputPlan } from '../../page/actions/plan';
import { chordInput, typingInput } from './keyboard';
import { clicksAt } from './mouse';
import type { Input } from './send-input';

/** The input of one stage of an action, for which the page has chosen between the mouse and keys. */
export function plannedInput({ point, chord, keys }: InputPlan): Input | undefined {
  if (point) return clicksAt(point);
  if (chord) return chordInput(chord);
  return keys ? typingInput([...keys]) : undefined;
}
