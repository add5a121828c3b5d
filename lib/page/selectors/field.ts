import { normalizeSpace } from '../../base/text/normalize-space';
import { selectDeep } from '../dom/deep-search';
import {
  attributeOf,
  closestTo,
  encloses,
  firstChildOf,
  matches,
  referencesOf,
  rootOf,
  selectAll,
  type Scope,
} from '../dom/tree';
import {
  controlledBy,
  DROP_DOWNS,
  FIELDS,
  innerFieldOf,
  isFormAssociated,
  isTextBox,
  labelledBy,
  segmentsIn,
} from '../seeing/controls';
import type { TextTest } from '../seeing/pattern';
import { rawTextOf, spellingsOf, textOf } from '../seeing/text';
import { accessibleNameOf, hasAriaName } from './accessible-name';
import type { Kind } from './kind';

const NAMING_ATTRIBUTES = ['id', 'placeholder', 'aria-placeholder', 'title'];

function labelNames(label: Element, control: Element, couldPass: TextTest): string[] {
  const isDecorated = label.querySelector('[aria-hidden], [hidden], img, svg') !== null;
  const accessible = isDecorated ? [accessibleNameOf(control)] : [];
  const raw = rawTextOf(label);
  if (!couldPass(raw)) return accessible;
  // A wrapping label also holds a select's options or a textarea's text.
  const isWrapped = firstChildOf(control) !== null && label.contains(control);
  const without = (text: string, own: string): string => {
    const at = isWrapped && own ? text.lastIndexOf(own) : -1;
    return at < 0 ? text : text.slice(0, at) + text.slice(at + own.length);
  };
  const shown = spellingsOf(label).map((text) => without(normalizeSpace(text), textOf(control)));
  // Many labels hide a note such as "required" until it applies.
  return [...shown, without(raw, rawTextOf(control)), ...accessible];
}

/** `control.labels` searches the page for each control; this goes the other way, once. */
export function labelsByControl(root: Scope): Map<Element, Element[]> {
  const labels = new Map<Element, Element[]>();
  for (const label of selectAll(root, 'label')) {
    const control = label instanceof HTMLLabelElement && labelledBy(label);
    if (control) labels.set(control, [...(labels.get(control) ?? []), label]);
  }
  return labels;
}

export function withoutMarks(name: string): string {
  let end = name.length;
  while (end > 0 && /[\s:*：]/.test(name.charAt(end - 1))) end--;
  return name.slice(0, end);
}

function candidates(scope: Scope): Element[] {
  const selector = `${FIELDS}, fieldset, [role~=group], :is(:enabled, :disabled):not(button, input, option)`;
  return selectDeep(scope, selector).filter((element) => {
    if (element instanceof HTMLInputElement) return true;
    // A drop-down's list often has the label of the control that opens it.
    if (matches(element, '[role~=listbox]')) return !isPopup(element);
    if (matches(element, FIELDS)) return true;
    // A component with one field in it is found as that field.
    if (isFormAssociated(element)) return !innerFieldOf(element);
    return segmentsIn(element).length > 0;
  });
}

function isPopup(listbox: Element): boolean {
  const id = attributeOf(listbox, 'id');
  return (
    !!closestTo(listbox, DROP_DOWNS) ||
    selectAll(rootOf(listbox) as Scope, DROP_DOWNS).some(
      (opener) =>
        (id && controlledBy(opener).some((popup) => encloses(popup, listbox))) ||
        referencesOf(listbox, 'aria-labelledby').some(
          (label) => label === opener || referencesOf(opener, 'aria-labelledby').includes(label),
        ),
    )
  );
}

export const field: Kind = {
  noun: 'field',
  candidates,
  // A group gives way to an input in it that has the same name.
  givesWay: (match, others) =>
    matches(match, 'fieldset, [role~=group]') &&
    segmentsIn(match).some((segment) => isTextBox(segment) && others.includes(segment)),
  namer(couldPass) {
    const labelsByRoot = new Map<Node, Map<Element, Element[]>>();
    const namesOf = (control: Element): string[] => {
      const root = rootOf(control) as Scope;
      if (!labelsByRoot.has(root)) labelsByRoot.set(root, labelsByControl(root));
      const labels = labelsByRoot.get(root)?.get(control) ?? [];
      const names = labels.flatMap((label) => labelNames(label, control, couldPass));
      const isNamedByAria = hasAriaName(control);
      if (isNamedByAria || attributeOf(control, 'role') || control instanceof HTMLFieldSetElement) {
        names.push(accessibleNameOf(control));
      }
      // A drop-down is labelled by its label and by its own choice, which changes.
      const parts =
        isNamedByAria && matches(control, DROP_DOWNS)
          ? referencesOf(control, 'aria-labelledby')
          : [];
      for (const label of parts.filter((part) => !encloses(control, part)))
        names.push(...labelNames(label, control, couldPass));
      names.push(...names.map(withoutMarks));
      for (const attribute of NAMING_ATTRIBUTES) {
        const name = attributeOf(control, attribute);
        if (name !== null) names.push(name);
      }
      const host = root instanceof ShadowRoot ? root.host : undefined;
      return host && innerFieldOf(host) === control ? [...names, ...namesOf(host)] : names;
    };
    return namesOf;
  },
};
