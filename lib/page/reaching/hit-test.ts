import type { Position } from '../../bridge/records';
import { drawnMatchesIn, encloses, lineageOf, matches, rootOf, shadowOf } from '../dom/tree';
import { controlOf, DROP_DOWNS, FIELDS, isTextBox } from '../seeing/controls';
import { textOf } from '../seeing/text';
import { isVisible } from '../seeing/visible';
import { OPTIONS } from '../selectors/option';
import { isPaneOver } from './see-through';

const INTERACTIVE = `a[href], button, summary, label, iframe, video[controls], [onclick], ${FIELDS},
  input, [role~=button], [role~=link], [role~=tab], [role~=menuitem], ${OPTIONS}`;

/** The innermost link, button or the like that input on `hit` would work. */
export const workedBy = (hit: Element): Element | undefined =>
  lineageOf(hit).find((element) => matches(element, INTERACTIVE));

/** Whether input on `hit` is input on `target`. */
export function reaches(hit: Element, target: Element, point?: Position): boolean {
  if (encloses(target, hit)) return true;
  const worked = workedBy(hit);
  if (worked instanceof HTMLLabelElement && worked.control === target) return true;
  if (worked && isPaneOver(worked, target)) {
    const own = workedBy(target);
    // A link among those words is covered all the same.
    if (!own || own instanceof HTMLLabelElement || encloses(own, worked)) return true;
  }
  // Bare text in a slot is reported as its host, though it is drawn inside the shadow root.
  const root = shadowOf(hit);
  if (!root || !point || !encloses(hit, target)) return false;
  const drawn = Array.from(root.elementsFromPoint(point.x, point.y)).find(
    (element) => rootOf(element) === root,
  );
  return drawn !== undefined && encloses(target, drawn);
}

/** Whether a container holds anything but this control, and so is more than its wrapping. */
function holdsMoreThan(control: Element, container: Element): boolean {
  const parts = [control, ...Array.from((control as HTMLInputElement).labels ?? [])];
  const rest = parts.reduce((text, part) => text.replace(textOf(part), ''), textOf(container));
  return (
    /[\p{L}\p{N}]/u.test(rest) ||
    drawnMatchesIn(container, INTERACTIVE).some(
      (other) =>
        controlOf(other) !== control &&
        !parts.some((part) => encloses(part, other) || encloses(other, part)) &&
        isVisible(other),
    )
  );
}

/** The other control that input on `hit` would work in place of `target`, like a button in a row. */
export function nestedControlAt(hit: Element, target: Element): Element | undefined {
  const worked = workedBy(hit);
  if (!worked || worked === target || !encloses(target, worked)) return undefined;
  const control = controlOf(worked);
  // A component's own insides are the component, and a drop-down opens at its search box too.
  const isPart =
    control === controlOf(target) || (isTextBox(control) && matches(target, DROP_DOWNS));
  if (isPart) return undefined;
  return matches(target, INTERACTIVE) || holdsMoreThan(control, target) ? worked : undefined;
}
