import { isErrorPage } from '../../base/error-page';
import { holdsByAbsence } from '../../base/absence';
import { normalizeSpace } from '../../base/text/normalize-space';
import { quote, quoteAgainst } from '../../base/text/quote';
import type { CountRange, Expectation, Pattern, LocatorStep } from '../../bridge/locator';
import { done, isNotYet, notYet, NonRetryableError, type Answer, type NotYet } from '../answer';
import { describeElement } from '../describing/describe-element';
import { listElements } from '../describing/near-misses';
import { attributeOf, focusedElement } from '../dom/tree';
import { isDropDown } from '../drop-downs/drop-down';
import { noteValueSeen } from '../fields/later-undo';
import { isChecked, otherValuesOf, undrawnValueOf, valueOf } from '../fields/value';
import type { Attempt } from '../reaching/target';
import { controlOf, isEditor, isReadOnly } from '../seeing/controls';
import { exactTest, readingTest, showsText, valueTest } from '../seeing/pattern';
import {
  isControlEnabled,
  isEditable,
  isEnabled,
  isFocused,
  isPassword,
  toggleOf,
} from '../seeing/state';
import { textOf } from '../seeing/text';
import { preferred } from '../seeing/usable';
import { isVisible } from '../seeing/visible';
import { showsVisibleText, visibleSpellingsOf } from '../seeing/visible-text';
import { locate, noSuchElement, visibilityTestFor } from '../selectors/locate';
import { cssOf, hasCss, mistakeInCss } from './css';
import { expectTexts } from './texts';
import { viewportTestFor } from './viewport';

/** Whether the expectation holds, and what was seen instead. */
type Finding = [holds: boolean, seen: () => string];

function show(text: string, pattern: Pattern | undefined): string {
  if (typeof pattern !== 'string') return quote(text);
  // In a long text, the part around the match is what matters.
  const at = text.length > 200 ? text.indexOf(normalizeSpace(pattern)) : -1;
  return at > 60 ? quote(`…${text.slice(at - 60)}`) : quoteAgainst(text, pattern);
}

const showsValue = (element: Element): boolean => isEditor(element) || isDropDown(element);

/** Says whether an element is visible or, where that is the question, in the viewport. */
type Sees = (element: Element) => boolean;

function examine(element: Element, expectation: Expectation, sees: Sees): Finding | NotYet {
  switch (expectation.of) {
    case 'text': {
      if (showsValue(element)) noteValueSeen(element);
      const holds = showsText(element, expectation.pattern, expectation.partly);
      return [holds, () => `its text was ${show(textOf(element), expectation.pattern)}`];
    }
    case 'visibleText': {
      const { pattern, partly } = expectation;
      if (showsValue(element)) noteValueSeen(element);
      const seen = (): string => {
        const text = normalizeSpace(visibleSpellingsOf(element)[0] ?? '');
        return text || isVisible(element) ? `its text was ${show(text, pattern)}` : 'it was hidden';
      };
      return [showsVisibleText(element, pattern, partly), seen];
    }
    case 'value': {
      noteValueSeen(element);
      const { pattern, partly } = expectation;
      const test = valueTest(pattern, partly);
      // What an editor draws is part of its text, and to ask for the rest moves its caret.
      const isDrawn = partly && typeof pattern === 'string' && test(valueOf(element));
      const whole = isDrawn ? undefined : undrawnValueOf(element);
      if (isNotYet(whole)) return whole;
      const value = whole ?? valueOf(element);
      const asWhole = typeof pattern === 'string' && !partly;
      const holds = [value, ...(whole === undefined ? otherValuesOf(element, asWhole) : [])].some(
        test,
      );
      const shown = isPassword(controlOf(element)) && value ? '"••••••"' : show(value, pattern);
      return [holds, () => `its value was ${shown}`];
    }
    case 'attribute': {
      const { name, pattern, partly } = expectation;
      const value = attributeOf(element, name);
      if (value === null) return [false, () => `it had no ${name} attribute`];
      const holds = pattern === undefined || exactTest(pattern, partly)(value);
      return [holds, () => `its ${name} was ${show(value, pattern)}`];
    }
    case 'class': {
      const { pattern } = expectation;
      const classes = normalizeSpace(attributeOf(element, 'class') ?? '').split(' ');
      const wanted = typeof pattern === 'string' ? normalizeSpace(pattern).split(' ') : [pattern];
      const holds = wanted.every((one) => classes.some(exactTest(one)));
      return [holds, () => `its classes were ${quote(classes.join(' '))}`];
    }
    case 'checked': {
      noteValueSeen(toggleOf(element));
      const checked = isChecked(element);
      return [checked, () => (checked ? 'it was checked' : 'it was not checked')];
    }
    case 'css': {
      const { name, pattern, partly } = expectation;
      const seen = (): string => `its ${name} was ${quote(cssOf(element, name))}`;
      return [hasCss(element, name, pattern, partly), seen];
    }
    case 'enabled':
    case 'disabled': {
      const state = isControlEnabled(element) ? 'enabled' : 'disabled';
      return [state === expectation.of, () => `it was ${state}`];
    }
    case 'editable': {
      if (isEditable(element)) return [true, () => 'it was editable'];
      const control = controlOf(element);
      const why = isReadOnly(control) ? 'it was read-only' : 'it took no value';
      return [false, () => (isEnabled(control) ? why : 'it was disabled')];
    }
    case 'focused': {
      const holder = focusedElement();
      const where = holder && holder !== document.body ? describeElement(holder) : 'no element';
      return [isFocused(element), () => `the focus was on ${where}`];
    }
    case 'visible': {
      const visible = sees(element);
      return [visible, () => (visible ? 'it was visible' : 'it was hidden')];
    }
    case 'inViewport': {
      const inView = sees(element);
      const elsewhere = (): string => (isVisible(element) ? 'it was out of view' : 'it was hidden');
      return [inView, () => (inView ? 'it was in view' : elsewhere())];
    }
    default:
      return [true, () => 'it was there'];
  }
}

function expectCount(found: Element[], range: CountRange, negated: boolean): Answer<null> {
  if ((found.length >= range.least && found.length <= range.most) !== negated) return done(null);
  const reason = found.length === 1 ? 'there was 1' : `there were ${found.length}`;
  return { notYet: { reason, details: listElements('Found:', found), missing: !found.length } };
}

async function judge(
  steps: LocatorStep[],
  expectation: Expectation,
  negated: boolean,
  attempt: Attempt,
): Promise<Answer<null>> {
  if (expectation.of === 'url' || expectation.of === 'title') {
    const [actual, makeTest] =
      expectation.of === 'url' ? [location.href, exactTest] : [document.title, readingTest];
    if (makeTest(expectation.pattern, expectation.partly)(actual) !== negated) return done(null);
    return notYet(`it was ${show(actual, expectation.pattern)}`);
  }
  const mistake =
    expectation.of === 'css' &&
    mistakeInCss(expectation.name, expectation.pattern, expectation.partly);
  if (mistake) throw new NonRetryableError(mistake);
  const found = locate(steps);
  if (isNotYet(found)) return found;
  if (expectation.of === 'count') return expectCount(found, expectation.range, negated);
  if (expectation.of === 'texts') return expectTexts(steps, found, expectation, negated);
  const first = preferred(found);
  if (!first) {
    const aboutAbsence = negated && ['present', 'visible', 'inViewport'].includes(expectation.of);
    return aboutAbsence ? done(null) : noSuchElement(steps);
  }
  const sees =
    expectation.of === 'inViewport'
      ? await viewportTestFor(found, attempt)
      : visibilityTestFor(steps);
  if (isNotYet(sees)) return sees;
  // A negation must hold for every match: "no item says Error" is not about the first alone.
  const suspects = negated && expectation.of === 'text' && sees(first) ? found.filter(sees) : found;
  for (const element of negated ? suspects : [first]) {
    const finding = examine(element, expectation, sees);
    if (isNotYet(finding)) return finding;
    const [holds, seen] = finding;
    if (holds !== negated || (!negated && expectation.of === 'visible' && found.some(sees)))
      continue;
    const position =
      found.length > 1 ? ` (match ${found.indexOf(element) + 1} of ${found.length})` : '';
    return notYet(seen(), `Element: ${describeElement(element)}${position}`);
  }
  return done(null);
}

export async function expect(
  args: {
    steps: LocatorStep[];
    expectation: Expectation;
    negated: boolean;
  },
  attempt: Attempt,
): Promise<Answer<null>> {
  const { steps, expectation, negated } = args;
  const answer = await judge(steps, expectation, negated, attempt);
  // What is absent from half a page, or from an error page, proves nothing.
  const restsOnAbsence =
    holdsByAbsence({ expectation, negated }) ||
    negated ||
    (expectation.of === 'count' && expectation.range.most < Number.MAX_SAFE_INTEGER);
  if (!('done' in answer && restsOnAbsence)) return answer;
  if (isErrorPage(document.documentURI)) return notYet('the page had failed to load');
  if (document.readyState === 'loading') return notYet('the page was still loading');
  return answer;
}
