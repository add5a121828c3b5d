import type { Mail, Observation, Part, Reference } from '../tree';
import { optionsFor } from './command-calls';
import { objectCode } from './lines';
import { partsCode, targetCode, type Place } from './target-code';
import type { Values } from './values';

export const mailFilter = (mail: Mail, values: Values): string =>
  objectCode(Object.entries(mail).map(([key, reference]) => `${key}: ${values.code(reference)}`));

export function observationCalls(
  observation: Observation,
  after: boolean,
  place: Place,
  values: Values,
): string[] {
  const whenIdle = after ? '' : '.whenIdle';
  const when = after ? '' : `${whenIdle}.once`;
  const should = `${when}.should${'negated' in observation && observation.negated ? '.not' : ''}`;
  const css = (reference: Reference): string =>
    targetCode({ kind: 'selector', reference }, place, values);
  const { browser, $ } = place.windows.place;
  /** Nothing is found in a place that is missing, which must not pass for absence. */
  const placesExist = (places: Part[] | undefined, negated: boolean): string[] =>
    places && negated ? [`${partsCode(places, place, values)}${when}.should.be.present`] : [];
  const whole = (selector: Reference | undefined): string =>
    (selector ? css(selector) : browser) + whenIdle;
  switch (observation.about) {
    // These two try until they hold, since pictures and fonts come in their own time.
    case 'accessibility': {
      const rules = (list: Reference[]): string[] => list.map((rule) => values.code(rule));
      const options = optionsFor({
        only: rules(observation.only),
        except: rules(observation.except),
      });
      return [
        `${whole(observation.selector)}.should.be.accessible${options && `With(${options})`}`,
      ];
    }
    case 'screenshot': {
      const { selector, name, masks, tolerance } = observation;
      const mask = masks.map((one) => `${$}(${values.code(one, true)})`);
      const args = [values.code(name), optionsFor({ mask, tolerance })].filter(Boolean);
      return [`${whole(selector)}.should.matchScreenshot(${args.join(', ')})`];
    }
    case 'text': {
      const { places, text, negated } = observation;
      const { line, column } = text;
      const body: Part = {
        kind: 'selector',
        reference: { line, column, text: 'body', quoted: true },
      };
      const scope = places
        ? partsCode(places[0]?.isFrame ? [body, ...places] : places, place, values)
        : place.query
          ? `${place.query}.scope`
          : `${$}('body')`;
      return [
        ...placesExist(places, negated),
        `${scope}${should}.contain.visibleText(${values.code(text)})`,
      ];
    }
    case 'dialog': {
      const shown = `${browser}${whenIdle}.dialogs.map(({ message }) => message).should.include(${values.code(observation.text)})`;
      return [after ? `wait.until(() => ${shown})` : shown];
    }
    case 'errors':
      return [`${browser}.whenIdle.errors.map(String).should.eql([])`];
    case 'console': {
      const { negated, text } = observation;
      const reader = `${browser}${negated ? '.whenIdle' : whenIdle}`;
      const logged = `${reader}.console.map(({ text }) => text).join('\\n').should${negated ? '.not' : ''}.contain(${values.code(text)})`;
      return [after ? `wait.until(() => ${logged})` : logged];
    }
    case 'content': {
      const { target, of, text } = observation;
      const what = of === 'text' ? 'visibleText' : of;
      return [`${targetCode(target, place, values)}${should}.have.${what}(${values.code(text)})`];
    }
    case 'email': {
      const filter = mailFilter(observation.mail, values);
      if (observation.negated) return [`${place.context}.inbox.expectNone(${filter})`];
      return [`${place.context}.inbox.waitFor(${filter}${after ? '' : ', { for: 0 }'})`];
    }
    case 'element': {
      // With `not` it would be about every match, and one radio button of a group is always checked.
      const { target, state, negated } = observation;
      const which = state === 'checked' && negated ? '.scope' : '';
      // Text exists only where it is shown.
      const wanted = state === 'present' && target.kind === 'text' ? 'visible' : state;
      const call = `${targetCode(target, place, values)}${which}${should}.be.${wanted}`;
      return [...placesExist(target.places, negated), call];
    }
    case 'count': {
      const { target, comparison, count, negated } = observation;
      const wanted =
        comparison === '=' ? count : `{ ${comparison === '<' ? 'below' : 'above'}: ${count} }`;
      // CSS counts what is in the page, and words count what a person sees.
      const shown = target.kind === 'selector' ? '' : '.filter({ visible: true })';
      const holdsOfNone = negated || comparison === '<' || (comparison === '=' && count === 0);
      return [
        ...placesExist(target.places, holdsOfNone),
        `${targetCode(target, place, values)}${shown}${should}.have.count(${wanted})`,
      ];
    }
    case 'url':
    case 'title': {
      const text = values.code(observation.text);
      const call = `${browser}${should}.${observation.whole ? 'have' : 'contain'}.${observation.about}(${text})`;
      // A form that was just submitted is gone by now, and rightly so.
      return place.query && !place.proven
        ? [call, `${place.query}.scope${should}.be.present`]
        : [call];
    }
  }
}
