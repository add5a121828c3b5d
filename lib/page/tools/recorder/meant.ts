import { beginsHand, CLICKABLES, hasOwnText } from '../../selector-generator/clickable';
import { closestTo, drawnMatchesIn, encloses, lineageOf, matches, tagOf } from '../../dom/tree';
import { focusHolderOf } from '../../fields/keyboard';
import { boxOf } from '../../seeing/boxes';
import { controlOf, FIELDS, isEditor, isFormAssociated } from '../../seeing/controls';
import { BEYOND_A_FIELD } from '../../seeing/stand-in';
import { checkedStateOf } from '../../seeing/state';
import { textOf } from '../../seeing/text';
import { handlesOf } from '../../seeing/usable';
import { findShowing } from '../../selectors/text';

export const TOGGLES = `input:is([type=checkbox], [type=radio]), [role~=checkbox], [role~=radio], [role~=switch]`;
const SLIDERS = '[role~=slider], input[type=range]';
const TALLEST_CONTROL = 120;

/** The elements around `target` that are small enough to be one control. */
function surroundings(target: Element): Element[] {
  const near = lineageOf(target).slice(0, 5);
  const end = near.findIndex(
    (one) => matches(one, BEYOND_A_FIELD) || boxOf(one).height > TALLEST_CONTROL,
  );
  return end < 0 ? near : near.slice(0, end);
}

/** The field that a page draws `target` for, while it keeps the field itself out of sight. */
function fieldDrawnAs(target: Element): Element | undefined {
  const outer = lineageOf(target)
    .slice(0, 6)
    .findLast((one) => !matches(one, BEYOND_A_FIELD));
  const fields = outer ? drawnMatchesIn(outer, FIELDS).slice(0, 20) : [];
  return fields.find((field) => handlesOf(field).some((handle) => encloses(handle, target)));
}

/** What a person means by input that lands on `target`, which may be an icon in a button. */
export function meantBy(target: Element): Element {
  const control = closestTo(target, `${CLICKABLES}, label, ${FIELDS}`);
  if (control && !matches(control, '[role~=listbox], label')) return control;
  if (control && matches(control, 'label') && controlOf(control) !== control)
    return controlOf(control);
  if (isEditor(target)) return focusHolderOf(target);
  const custom = lineageOf(target).slice(0, 6).find(isFormAssociated);
  const field = custom ? controlOf(custom) : fieldDrawnAs(target);
  if (field) return field;
  if (hasOwnText(target)) return target;
  const drawing = closestTo(target, 'svg');
  const isIcon = drawing && boxOf(drawing).width < 64;
  const whole = surroundings(target).find(beginsHand) ?? (isIcon ? drawing : target);
  // The padding of a card or a row stands for the text in it.
  const [inner] = boxOf(whole).height < TALLEST_CONTROL ? findShowing(whole, textOf(whole)) : [];
  return inner && textOf(inner) && !closestTo(inner, `${CLICKABLES}, label`) ? inner : whole;
}

export const isToggleLike = (element: Element): boolean =>
  matches(element, TOGGLES) ||
  (tagOf(element).includes('-') && checkedStateOf(element) !== undefined);

/** The sliders whose track `target` may be. */
export function slidersAt(target: Element): Element[] {
  for (const around of surroundings(target)) {
    const sliders = matches(around, SLIDERS) ? [around] : drawnMatchesIn(around, SLIDERS);
    if (sliders.length > 0) return sliders;
  }
  return [];
}
