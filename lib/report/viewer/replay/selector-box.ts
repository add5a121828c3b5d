import { messageOf } from '../../../base/message-of';
import { parseSelector } from '../../../base/text/parse-selector';
import type { Finder, Pattern, LocatorStep } from '../../../bridge/locator';
import { element } from '../element';
import type { Pane } from './pane';

const NAMED = ['button', 'link', 'field', 'option', 'text', 'testId'] as const;

const toPattern = (value: string | RegExp): Pattern =>
  typeof value === 'string' ? value : { source: value.source, flags: value.flags };

function toFinder(typed: string): Finder {
  const { name, ...selector } = parseSelector(typed) ?? { css: typed };
  const [kind, value = ''] = Object.entries(selector)[0] ?? [];
  if (kind === 'css' || kind === 'xpath') return { by: kind, expression: String(value) };
  if (kind === 'role')
    return { by: kind, role: String(value), pattern: name === undefined ? name : toPattern(name) };
  const by = NAMED.find((known) => known === kind);
  if (by) return { by, pattern: toPattern(value) };
  throw new Error(
    `The report knows CSS, role, xpath, ${NAMED.join(', ')}, and not "${kind ?? 'name'}".`,
  );
}

/** A field in which to try a selector on the pages that are shown. */
export function selectorBox(panes: Pane[]): {
  field: HTMLElement;
  findings: HTMLElement;
  update(): void;
} {
  const field = element('input', {
    placeholder: "Try a selector: li.done, or { button: 'Save' }",
    'aria-label': 'Try a selector',
    spellcheck: 'false',
    autocapitalize: 'off',
  });
  const findings = element('pre', { class: 'findings', role: 'status' });
  function describe(): string {
    const typed = field.value.trim();
    for (const pane of panes) pane.search(undefined);
    if (!typed) return '';
    const steps: LocatorStep[] = [{ kind: 'find', finder: toFinder(typed) }];
    const reports = panes.map((pane) => {
      const { count, lines } = pane.search(steps);
      const sum = count === 0 ? 'No match' : count === 1 ? '1 match' : `${count} matches`;
      return [panes.length > 1 ? `${sum} for ${pane.user}` : sum, ...lines].join('\n  ');
    });
    return reports.join('\n');
  }
  function update(): void {
    try {
      findings.textContent = describe();
    } catch (error) {
      findings.textContent = messageOf(error);
    }
  }
  field.oninput = update;
  return { field, findings, update };
}
