import { selectDeep } from '../dom/deep-search';
import { attributeOf, firstChildOf, rootOf, selectAll, type Scope } from '../dom/tree';
import { rawTextOf } from '../seeing/text';
import { accessibleNameOf, hasAriaName } from './accessible-name';
import type { Kind } from './kind';

const FIELDS = `
  input:not([type=hidden], [type=submit], [type=button], [type=reset], [type=image]),
  textarea, select, [contenteditable]:not([contenteditable=false]), [role~=textbox],
  [role~=searchbox], [role~=combobox], [role~=checkbox], [role~=radio], [role~=switch]`;

const NAMING_ATTRIBUTES = ['id', 'placeholder', 'title'];

function labelNames(label: Element, control: Element): string[] {
  // A wrapping label also holds a select's options or a textarea's text.
  const ownText = firstChildOf(control) && label.contains(control) ? rawTextOf(control) : '';
  let text = rawTextOf(label);
  const at = ownText ? text.lastIndexOf(ownText) : -1;
  if (at >= 0) text = text.slice(0, at) + text.slice(at + ownText.length);
  const decorated = label.querySelector('[aria-hidden], [hidden], img, svg') !== null;
  return decorated ? [text, accessibleNameOf(control)] : [text];
}

/** `control.labels` searches the page for each control; this goes the other way, once. */
function labelsByControl(root: Scope): Map<Element, Element[]> {
  const labels = new Map<Element, Element[]>();
  for (const label of selectAll(root, 'label')) {
    const control = label instanceof HTMLLabelElement && label.control;
    if (control) labels.set(control, [...(labels.get(control) ?? []), label]);
  }
  return labels;
}

function withoutMarks(name: string): string {
  let end = name.length;
  while (end > 0 && /[\s:*：]/.test(name.charAt(end - 1))) end--;
  return name.slice(0, end);
}

export const field: Kind = {
  noun: 'field',
  candidates: (scope) => selectDeep(scope, FIELDS),
  namer() {
    const labelsByRoot = new Map<Node, Map<Element, Element[]>>();
    return (control) => {
      const root = rootOf(control) as Scope;
      if (!labelsByRoot.has(root)) labelsByRoot.set(root, labelsByControl(root));
      const labels = labelsByRoot.get(root)?.get(control) ?? [];
      const names: string[] = [];
      for (const label of labels) names.push(...labelNames(label, control));
      if (hasAriaName(control) || attributeOf(control, 'role')) {
        names.push(accessibleNameOf(control));
      }
      names.push(...names.map(withoutMarks));
      for (const attribute of NAMING_ATTRIBUTES) {
        const name = attributeOf(control, attribute);
        if (name !== null) names.push(name);
      }
      return names;
    };
  },
};
