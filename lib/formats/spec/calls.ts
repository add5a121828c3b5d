import { messageOf } from '../../base/message-of';
import type { Fixtures } from './fixtures';
import { literal } from './literal';
import {
  Mistake,
  type Command,
  type Observation,
  type Reference,
  type Sending,
  type Target,
} from './tree';

/** Where a statement happens, as the expressions that reach it. */
export interface Place {
  /** `context`, or another user's variable. */
  context: string;
  browser: string;
  $: string;
  /** The variable of the query that the statement is under. */
  query?: string;
  /** Whether a command under that query has already shown that it matches. */
  proven: boolean;
}

function select({ kind, reference }: Target, { $, query }: Place, fixtures: Fixtures): string {
  const text = literal(fixtures.resolve(reference, kind === 'selector'));
  return `${query ? `${query}.scope.find` : $}(${kind === 'selector' ? text : `{ ${kind}: ${text} }`})`;
}

export function commandCall(command: Command, place: Place, fixtures: Fixtures): string {
  switch (command.verb) {
    case 'click':
    case 'hover':
      return `${select(command.target, place, fixtures)}.${command.verb}()`;
    case 'select': {
      const options = command.options.map((option) => literal(fixtures.resolve(option)));
      const choice = options.length > 1 ? `[${options.join(', ')}]` : options[0];
      return `${select(command.target, place, fixtures)}.${choice ? `select(${choice})` : 'check()'}`;
    }
    case 'fill':
      return `${select(command.target, place, fixtures)}.fill(${literal(fixtures.resolve(command.value))})`;
    case 'press':
      return `${place.browser}.press(${literal(command.key.text)})`;
    case 'pause':
      return `${place.browser}.pause()`;
    case 'capture': {
      const name = fixtures.resolve(command.name);
      const hasExtension = (command.format === 'png' ? /\.png$/i : /\.jpe?g$/i).test(name);
      const path = literal(hasExtension ? name : `${name}.${command.format}`);
      return `${place.browser}.screenshot({ path: ${path}, fullPage: true })`;
    }
  }
}

const CONTENT_TYPES = {
  json: 'application/json',
  form: 'application/x-www-form-urlencoded',
  text: 'text/plain;charset=UTF-8',
};

function sendOptions(
  { kind, reference }: NonNullable<Sending['content']>,
  fixtures: Fixtures,
): string {
  let body = fixtures.resolve(reference, false, kind === 'json' ? JSON.stringify : undefined);
  if (kind === 'form') body = new URLSearchParams(body).toString();
  try {
    if (kind === 'json') JSON.parse(body);
  } catch (error) {
    throw new Mistake(reference.column, `This is not JSON: ${messageOf(error)}`);
  }
  return `{ body: ${literal(body)}, headers: { 'content-type': '${CONTENT_TYPES[kind]}' } }`;
}

export function sendCall(
  { method, path, content, status }: Sending,
  context: string,
  fixtures: Fixtures,
): string {
  const args = [
    literal(fixtures.resolve(path)),
    ...(content ? [sendOptions(content, fixtures)] : []),
  ];
  const check = status ? `equal(${status})` : 'be.within(200, 299)';
  return `${context}.http.${method}(${args.join(', ')}).status.should.${check}`;
}

/** The code of an object with the options that are given, or nothing. */
function optionsFor(options: Record<string, string[] | number | undefined>): string {
  const given = Object.entries(options).flatMap(([key, value]) => {
    if (!Array.isArray(value)) return value ? `${key}: ${value}` : [];
    return value.length > 0 ? `${key}: [${value.join(', ')}]` : [];
  });
  return given.length > 0 ? `{ ${given.join(', ')} }` : '';
}

export function observationCalls(
  observation: Observation,
  after: boolean,
  place: Place,
  fixtures: Fixtures,
): string[] {
  const should = `${after ? '' : '.once'}.should${'negated' in observation && observation.negated ? '.not' : ''}`;
  const css = (reference: Reference): string =>
    select({ kind: 'selector', reference }, place, fixtures);
  const whole = (selector: Reference | undefined): string =>
    selector ? css(selector) : place.browser;
  switch (observation.about) {
    // These two try until they hold, since pictures and fonts come in their own time.
    case 'accessibility': {
      const rules = (list: Reference[]): string[] =>
        list.map((rule) => literal(fixtures.resolve(rule)));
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
      const mask = masks.map((one) => `${place.$}(${literal(fixtures.resolve(one, true))})`);
      const args = [literal(fixtures.resolve(name)), optionsFor({ mask, tolerance })].filter(
        Boolean,
      );
      return [`${whole(selector)}.should.matchScreenshot(${args.join(', ')})`];
    }
    case 'text': {
      const scope = place.query ? `${place.query}.scope` : `${place.$}('body')`;
      return [`${scope}${should}.contain.text(${literal(fixtures.resolve(observation.text))})`];
    }
    case 'email':
      return [
        `${place.context}.inbox.waitFor({ text: ${literal(fixtures.resolve(observation.text))} }${after ? '' : ', { for: 0 }'})`,
      ];
    case 'element': {
      // With `not` it would be about every match, and one radio button of a group is always checked.
      const which = observation.state === 'checked' && observation.negated ? '.scope' : '';
      return [`${css(observation.selector)}${which}${should}.be.${observation.state}`];
    }
    case 'count': {
      const { comparison, count } = observation;
      const wanted =
        comparison === '=' ? count : `{ ${comparison === '<' ? 'below' : 'above'}: ${count} }`;
      return [`${css(observation.selector)}${should}.have.count(${wanted})`];
    }
    case 'url':
    case 'title': {
      const text = literal(fixtures.resolve(observation.text));
      const call = `${place.browser}${should}.${observation.whole ? 'have' : 'contain'}.${observation.about}(${text})`;
      // A form that was just submitted is gone by now, and rightly so.
      return place.query && !place.proven
        ? [call, `${place.query}.scope${should}.be.present`]
        : [call];
    }
  }
}
