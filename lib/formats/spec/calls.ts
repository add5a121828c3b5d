import { messageOf } from '../../base/message-of';
import type { Position as Point } from '../../bridge/records';
import type { Fixtures } from './fixtures';
import { literal } from '../../base/text/literal';
import { DURATION_EXAMPLE, parseDuration, parseTime, TIME_EXAMPLE } from '../../base/text/times';
import { toExactJson } from '../../loader/long-numbers';
import { partsCode, targetCode, type Place } from './target-code';
import {
  Mistake,
  type Command,
  type Observation,
  type Part,
  type Reference,
  type Sending,
  type Statement,
  type Target,
} from './tree';

const listCode = (items: string[]): string =>
  items.length === 1 ? (items[0] as string) : `[${items.join(', ')}]`;

/** The code of an object with the options that are given, or nothing. */
function optionsFor(options: Record<string, string[] | Point | number | undefined>): string {
  const given = Object.entries(options).flatMap(([key, value]) => {
    if (Array.isArray(value)) return value.length > 0 ? `${key}: [${value.join(', ')}]` : [];
    if (typeof value === 'object') return `${key}: { x: ${value.x}, y: ${value.y} }`;
    return value ? `${key}: ${value}` : [];
  });
  return given.length > 0 ? `{ ${given.join(', ')} }` : '';
}

/** A time or a duration that is known now is checked now, before any browser starts. */
function clockValue(
  { does, value }: { does: 'set' | 'advance'; value: Reference },
  fixtures: Fixtures,
): string {
  const code = fixtures.code(value);
  if (!/^['"]/.test(code)) return code;
  const text = fixtures.resolve(value);
  if ((does === 'set' ? parseTime(text) : parseDuration(text)) !== undefined) return code;
  const expected = does === 'set' ? TIME_EXAMPLE : DURATION_EXAMPLE;
  throw new Mistake(value.column, `Expected ${expected.replaceAll('"', "'")}.`);
}

function plainCall(command: Command, place: Place, fixtures: Fixtures): string | undefined {
  const { windows } = place;
  const { browser } = windows.place;
  const query = (target: Target): string => targetCode(target, place, fixtures);
  const text = (reference: Reference): string => fixtures.code(reference);
  switch (command.verb) {
    case 'click':
    case 'doubleClick':
    case 'rightClick':
    case 'tap':
    case 'hover': {
      const { verb, target, position, modifiers } = command;
      return `${query(target)}.${verb}(${optionsFor({ position, modifiers: modifiers?.map(literal) })})`;
    }
    case 'blur':
    case 'check':
    case 'uncheck':
      return `${query(command.target)}.${command.verb}()`;
    case 'select': {
      const { target, options, isEmptied } = command;
      if (options.length === 0 && !isEmptied) return `${query(target)}.check()`;
      return `${query(target)}.select(${listCode(options.map(text))})`;
    }
    case 'fill':
    case 'type':
      return `${query(command.target)}.${command.verb}(${text(command.value)})`;
    case 'keys':
      return `${browser}.type(${text(command.value)})`;
    case 'clipboard':
      return `${browser}.setClipboard(${text(command.value)})`;
    case 'upload':
    case 'drop':
      return `${query(command.target)}.${command.verb}(${listCode(command.files.map(text))})`;
    case 'drag': {
      const { target, destination, sourcePosition, targetPosition } = command;
      const options = optionsFor({ sourcePosition, targetPosition });
      return `${query(target)}.dragTo(${query(destination)}${options && `, ${options}`})`;
    }
    case 'press':
      return `${command.target ? query(command.target) : browser}.press(${literal(command.key.text)})`;
    case 'answer': {
      const { answer } = command;
      return `${browser}.answerDialog(${typeof answer === 'boolean' ? answer : text(answer)})`;
    }
    case 'pause':
    case 'reload':
    case 'back':
    case 'forward':
      return `${browser}.${command.verb}()`;
    case 'clock':
      return `${browser}.clock.${command.does}(${'value' in command ? clockValue(command, fixtures) : ''})`;
    case 'open':
      return windows.open(`${browser}.newTab()`, 'tab');
    case 'close':
      return windows.close();
    case 'switch':
      return void windows.switchTo(command);
    case 'capture': {
      const name = fixtures.resolve(command.name);
      const hasExtension = (command.format === 'png' ? /\.png$/i : /\.jpe?g$/i).test(name);
      const path = literal(hasExtension ? name : `${name}.${command.format}`);
      return `${browser}.screenshot({ path: ${path}, fullPage: true })`;
    }
  }
}

/** None, for a command that only says which window the next lines are about. */
export function commandCalls(command: Command, place: Place, fixtures: Fixtures): string[] {
  const { opens, file } = command;
  const { browser } = place.windows.place;
  const call = plainCall(command, place, fixtures);
  if (!call || !opens) return call ? [call] : [];
  const awaited = `${browser}.${opens}(() => ${call})`;
  if (opens === 'popup') return [place.windows.open(awaited, 'popup')];
  return [file ? `${awaited}.name.should.equal(${fixtures.code(file)})` : awaited];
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
  let body = fixtures.resolve(reference, false, kind === 'json' ? toExactJson : undefined);
  if (kind === 'form') body = new URLSearchParams(body).toString();
  try {
    if (kind === 'json') JSON.parse(body);
  } catch (error) {
    throw new Mistake(reference.column, `This is not JSON: ${messageOf(error)}`);
  }
  return `{ body: ${literal(body)}, headers: { 'content-type': '${CONTENT_TYPES[kind]}' } }`;
}

export function visitCall(
  statement: Statement & { type: 'visit' },
  { place }: Place['windows'],
  fixtures: Fixtures,
): string {
  const { address, line, column, source } = statement;
  const text = source.includes(address) ? address : address.replace('http://', '');
  const at = column + Math.max(0, source.indexOf(text, 'visit'.length));
  return `${place.browser}.visit(${fixtures.address({ text, line, column: at, quoted: false })})`;
}

export function sendCall(
  { method, path, content, status }: Sending,
  context: string,
  fixtures: Fixtures,
): string {
  const args = [fixtures.code(path), ...(content ? [sendOptions(content, fixtures)] : [])];
  const check = status ? `equal(${status})` : 'be.within(200, 299)';
  return `${context}.http.${method}(${args.join(', ')}).status.should.${check}`;
}

export function observationCalls(
  observation: Observation,
  after: boolean,
  place: Place,
  fixtures: Fixtures,
): string[] {
  const whenIdle = after ? '' : '.whenIdle';
  const when = after ? '' : `${whenIdle}.once`;
  const should = `${when}.should${'negated' in observation && observation.negated ? '.not' : ''}`;
  const css = (reference: Reference): string =>
    targetCode({ kind: 'selector', reference }, place, fixtures);
  const { browser, $ } = place.windows.place;
  /** Nothing is found in a place that is missing, which must not pass for absence. */
  const placesExist = (places: Part[] | undefined, negated: boolean): string[] =>
    places && negated ? [`${partsCode(places, place, fixtures)}${when}.should.be.present`] : [];
  const whole = (selector: Reference | undefined): string =>
    (selector ? css(selector) : browser) + whenIdle;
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
      const mask = masks.map((one) => `${$}(${literal(fixtures.resolve(one, true))})`);
      const args = [literal(fixtures.resolve(name)), optionsFor({ mask, tolerance })].filter(
        Boolean,
      );
      return [`${whole(selector)}.should.matchScreenshot(${args.join(', ')})`];
    }
    case 'text': {
      const { places, text, negated } = observation;
      const body: Part = { kind: 'selector', reference: { ...text, text: 'body', quoted: true } };
      const scope = places
        ? partsCode(places[0]?.isFrame ? [body, ...places] : places, place, fixtures)
        : place.query
          ? `${place.query}.scope`
          : `${$}('body')`;
      return [
        ...placesExist(places, negated),
        `${scope}${should}.contain.visibleText(${fixtures.code(text)})`,
      ];
    }
    case 'dialog': {
      const shown = `${browser}${whenIdle}.dialogs.map(({ message }) => message).should.include(${fixtures.code(observation.text)})`;
      return [after ? `wait.until(() => ${shown})` : shown];
    }
    case 'errors':
      return [`${browser}.whenIdle.errors.map(String).should.eql([])`];
    case 'console': {
      const { negated, text } = observation;
      const reader = `${browser}${negated ? '.whenIdle' : whenIdle}`;
      const logged = `${reader}.console.map(({ text }) => text).join('\\n').should${negated ? '.not' : ''}.contain(${fixtures.code(text)})`;
      return [after ? `wait.until(() => ${logged})` : logged];
    }
    case 'content': {
      const { target, of, text } = observation;
      const what = of === 'text' ? 'visibleText' : of;
      return [
        `${targetCode(target, place, fixtures)}${should}.have.${what}(${fixtures.code(text)})`,
      ];
    }
    case 'email':
      return [
        `${place.context}.inbox.waitFor({ text: ${fixtures.code(observation.text)} }${after ? '' : ', { for: 0 }'})`,
      ];
    case 'element': {
      // With `not` it would be about every match, and one radio button of a group is always checked.
      const { target, state, negated } = observation;
      const which = state === 'checked' && negated ? '.scope' : '';
      // Text exists only where it is shown.
      const wanted = state === 'present' && target.kind === 'text' ? 'visible' : state;
      const call = `${targetCode(target, place, fixtures)}${which}${should}.be.${wanted}`;
      return [...placesExist(target.places, negated), call];
    }
    case 'count': {
      const { comparison, count } = observation;
      const wanted =
        comparison === '=' ? count : `{ ${comparison === '<' ? 'below' : 'above'}: ${count} }`;
      return [`${css(observation.selector)}${should}.have.count(${wanted})`];
    }
    case 'url':
    case 'title': {
      const text = fixtures.code(observation.text);
      const call = `${browser}${should}.${observation.whole ? 'have' : 'contain'}.${observation.about}(${text})`;
      // A form that was just submitted is gone by now, and rightly so.
      return place.query && !place.proven
        ? [call, `${place.query}.scope${should}.be.present`]
        : [call];
    }
  }
}

/** The calls of a line that does or observes something. Other lines have none. */
export function statementCalls(
  statement: Statement,
  place: Place,
  fixtures: Fixtures,
): string[] | undefined {
  switch (statement.type) {
    case 'visit':
      return [visitCall(statement, place.windows, fixtures)];
    case 'send':
      return [sendCall(statement.request, place.context, fixtures)];
    case 'command':
      return commandCalls(statement.command, place, fixtures);
    case 'observation':
      return observationCalls(statement.observation, statement.after, place, fixtures);
    default:
      return undefined;
  }
}
