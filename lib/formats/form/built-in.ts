import { now } from '../../base/clock';
import { messageOf } from '../../base/message-of';
import { normalizeSpace } from '../../base/text/normalize-space';
import { quote } from '../../base/text/quote';
import type { Context } from '../../dsl/context';
import { subjectOf } from '../../dsl/calls/subject';
import { wait } from '../../dsl/wait';
import { fillField } from './fill-field';
import type { FormScenario } from './scenario';

export function atStage<T>(stage: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new Error(`Failed at stage "${stage}": ${messageOf(error)}`, { cause: error });
  }
}

function linesAdded(before: string, after: string): string {
  const old = new Set(before.split('\n'));
  return after
    .split('\n')
    .filter((line) => !old.has(line))
    .join('\n');
}

/** Loads the form, fills it, submits it once and checks the answer. Gives the time of submitting. */
export function runBuiltIn(
  scenario: FormScenario,
  { browser, $ }: Context,
  folder: string,
): number {
  const {
    url,
    formSelector = 'form',
    formFill = {},
    submitButtonSelector,
    thankyouPageUrlRegex,
    thankyouPageTextRegex,
  } = scenario;
  const { tab } = subjectOf(browser);
  const refuseErrorStatus = (): void => {
    if ((tab.state.status ?? 0) >= 400)
      throw new Error(`${browser.url} answered with the status ${tab.state.status}.`);
  };
  // What a person can read: a thank-you that is in the page but hidden does not count.
  const shownText = (): string => browser.evaluate(() => document.body?.innerText ?? '');
  const isMatch = (source: string | undefined, text: string): boolean =>
    source === undefined ||
    new RegExp(source).test(text) ||
    new RegExp(source).test(normalizeSpace(text));

  atStage('load', () => {
    browser.visit(url);
    refuseErrorStatus();
  });
  const forms = $(formSelector);
  const form = atStage('form', () => {
    forms.should.be.visible;
    return [...forms].find(({ visible }) => visible) ?? forms.first;
  });
  atStage('fill', () => {
    for (const [name, value] of Object.entries(formFill)) fillField(form, name, value, folder);
  });
  const before = { url: browser.url, text: shownText() };
  const sentAt = now();
  atStage('submit', () => {
    if (submitButtonSelector === undefined) return form.submit();
    const own = form.find(submitButtonSelector);
    // The button may stand outside its form.
    return (own.present ? own : $(submitButtonSelector)).click();
  });
  const hasNavigated = tab.state.navigatedIn !== undefined;
  if (thankyouPageUrlRegex === undefined && thankyouPageTextRegex === undefined) return sentAt;

  atStage('thank-you page', () => {
    if (thankyouPageUrlRegex !== undefined)
      browser.should.have.url(new RegExp(thankyouPageUrlRegex));
    let text = '';
    const thanks = (): boolean => isMatch(thankyouPageTextRegex, (text = shownText()));
    const thankedAlready =
      isMatch(thankyouPageUrlRegex, before.url) && isMatch(thankyouPageTextRegex, before.text);
    // A standing "Thank you for visiting" proves nothing, whatever else on the page has changed.
    const hasChanged = (): boolean =>
      thankyouPageTextRegex === undefined
        ? hasNavigated || text !== before.text
        : isMatch(thankyouPageTextRegex, linesAdded(before.text, text));
    try {
      wait.until(() => thanks() && (!thankedAlready || hasChanged()));
    } catch {
      throw new Error(
        thanks()
          ? 'the page matched in the same way before the form was submitted, so it proves nothing.'
          : `the text of ${browser.url} does not match /${thankyouPageTextRegex}/. It was ${quote(normalizeSpace(text))}.`,
      );
    }
    refuseErrorStatus();
  });
  return sentAt;
}
