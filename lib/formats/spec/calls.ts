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

export function observationCalls(
  observation: Observation,
  after: boolean,
  place: Place,
  fixtures: Fixtures,
): string[] {
  const should = `${after ? '' : '.once'}.should${'negated' in observation && observation.negated ? '.not' : ''}`;
  const css = (reference: Reference): string =>
    select({ kind: 'selector', reference }, place, fixtures);
  switch (observation.about) {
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
