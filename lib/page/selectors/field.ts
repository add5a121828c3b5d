import { normalizeSpace } from '../../base/text/normalize-space';
import { selectDeep } from '../dom/deep-search';
import {
  attributeOf,
  closestTo,
  drawnDescendantsOf,
  encloses,
  firstChildOf,
  isElement,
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
import { isFocused } from '../seeing/state';
import { rawTextOf, spellingsOf, textOf } from '../seeing/text';
import { isShown } from '../seeing/usable';
import { isVisible } from '../seeing/visible';
import { accessibleNameOf, hasAriaName } from './accessible-name';
import type { Kind } from './kind';
import { fieldBeside, labelBeside, wrappersOf } from './label-beside';
import { labellersOf, roleOf } from './role-of';

const NAMING_ATTRIBUTES = ['id', 'placeholder', 'aria-placeholder', 'title'];

/** Many pages take a placeholder away once its field has the focus or a text, and a test goes on calling it so. */
const placeholders = new WeakMap<Element, string>();

function formerPlaceholderOf(control: Element): string[] {
  const isInUse = isFocused(control) || (isTextBox(control) && control.value !== '');
  return isInUse && !attributeOf(control, 'placeholder')
    ? [placeholders.get(control) ?? []].flat()
    : [];
}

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

/** What a label says without the link, the button or the hint that it ends in. */
function leadingWordsOf(label: Element): string[] {
  const whole = textOf(label);
  const isExtra = (part: Element): boolean =>
    matches(part, 'a, button, [role~=button], small') ||
    !/^(inline|contents)/.test(getComputedStyle(part).display);
  return drawnDescendantsOf(label)
    .filter((part) => isExtra(part) && textOf(part) !== '')
    .map((part) => whole.slice(0, Math.max(0, whole.lastIndexOf(textOf(part)))))
    .filter(Boolean);
}

/** A label that was copied with its `for`, or whose id is used twice, belongs to the field beside it. */
function ownerOf(label: Element, control: Element, labels: Map<Element, Element[]>): Element {
  const beside = encloses(label, control) ? undefined : fieldBeside(label);
  return beside && !labels.has(beside) && !hasAriaName(beside) ? beside : control;
}

/** `control.labels` searches the page for each control; this goes the other way, once. */
export function labelsByControl(root: Scope): Map<Element, Element[]> {
  const labels = new Map<Element, Element[]>();
  for (const label of selectAll(root, 'label')) {
    const control = label instanceof HTMLLabelElement && labelledBy(label);
    if (control) labels.set(control, [...(labels.get(control) ?? []), label]);
  }
  const shared = [...labels].filter(([, own]) => own.length > 1);
  const moves = shared.flatMap(([control, own]) =>
    own.map((label) => ({ label, owner: ownerOf(label, control, labels) })),
  );
  for (const [control] of shared) labels.delete(control);
  for (const { label, owner } of moves) labels.set(owner, [...(labels.get(owner) ?? []), label]);
  return labels;
}

/** Gives a control's labels, and reads those of each root once. */
function labelFinder(): (control: Element) => Element[] {
  const labelsByRoot = new Map<Node, Map<Element, Element[]>>();
  return (control) => {
    const root = rootOf(control) as Scope;
    if (!labelsByRoot.has(root)) labelsByRoot.set(root, labelsByControl(root));
    return labelsByRoot.get(root)?.get(control) ?? [];
  };
}

/** The labels of the boxes that hold only this field, and the words beside it. */
function untiedLabelsOf(
  control: Element,
  labelsOf: (element: Element) => readonly Element[],
): readonly (Element | Text)[] {
  const boxes = wrappersOf(control).filter((box) =>
    /^(generic|group)$/.test(roleOf(box) ?? 'generic'),
  );
  return [...boxes.flatMap(labelsOf), ...[labelBeside(control) ?? []].flat()];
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
      (trigger) =>
        (id && controlledBy(trigger).some((popup) => encloses(popup, listbox))) ||
        referencesOf(listbox, 'aria-labelledby').some(
          (label) => label === trigger || referencesOf(trigger, 'aria-labelledby').includes(label),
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
    const labelsOf = labelFinder();
    const namesOf = (control: Element): string[] => {
      const root = rootOf(control);
      const names = labelsOf(control).flatMap((label) => labelNames(label, control, couldPass));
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
        if (name && attribute === 'placeholder') placeholders.set(control, name);
      }
      const host = root instanceof ShadowRoot ? root.host : undefined;
      return host && innerFieldOf(host) === control ? [...names, ...namesOf(host)] : names;
    };
    return namesOf;
  },
  fallbackNamer(couldPass) {
    const tiedTo = labelFinder();
    const labelsOf = (element: Element): Element[] =>
      [...tiedTo(element), ...labellersOf(element)].filter(
        (label) => isVisible(label) && !encloses(element, label),
      );
    return (control) => {
      if (!isShown(control)) return [];
      const own = labelsOf(control);
      const names = (own.length > 0 ? own : untiedLabelsOf(control, labelsOf)).flatMap((label) => {
        if (!isElement(label)) return [label.data];
        return couldPass(rawTextOf(label))
          ? [...labelNames(label, control, couldPass), ...leadingWordsOf(label)]
          : [];
      });
      return [...names, ...names.map(withoutMarks), ...formerPlaceholderOf(control)];
    };
  },
};
