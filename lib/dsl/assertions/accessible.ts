import { assertShape, oneOrMore, record, text } from '../../base/shape';
import type { Subject } from '../calls/subject';
import { host } from '../host';

/** Each is the name of one of axe-core's rules, such as `'color-contrast'`, or of a tag, such as `'wcag2aa'`. */
export interface AccessibilityOptions {
  /** Default: all that axe-core checks by default. */
  only?: string | string[];
  except?: string | string[];
}

/** @internal */
export const ACCESSIBILITY_OPTIONS = record({ only: oneOrMore(text), except: oneOrMore(text) });

/** @internal */
export function beAccessible(subject: Subject, [options = {}]: unknown[], message?: string): void {
  const { tab, locator, description } = subject;
  assertShape(options, ACCESSIBILITY_OPTIONS, 'options');
  const own = options as AccessibilityOptions;
  const usual = host.settings.accessibility ?? {};
  const only = own.only ?? usual.only;
  const named = [own.only ?? []].flat();
  const rules = {
    only: only === undefined ? undefined : [only].flat(),
    // A rule that this assertion asks for by name is checked, whatever the suite leaves out.
    except: [
      [usual.except ?? []].flat().filter((name) => !named.includes(name)),
      own.except ?? [],
    ].flat(),
  };
  tab.call(
    'checkAccessibility',
    { locator, rules },
    { what: `${description || 'the page'} to be accessible`, assertion: true, message },
  );
}
