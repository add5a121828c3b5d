import { messageOf } from '../../../base/message-of';
import type { Position as Point } from '../../../bridge/records';
import { literal } from '../../../base/text/literal';
import { DURATION_EXAMPLE, parseDuration, parseTime, TIME_EXAMPLE } from '../../../base/text/times';
import { targetCode, type Place } from './target-code';
import {
  Mistake,
  type Command,
  type Reference,
  type Sending,
  type Statement,
  type Target,
} from '../tree';
import type { Values } from './values';

const listCode = (items: string[]): string =>
  items.length === 1 ? (items[0] as string) : `[${items.join(', ')}]`;

/** The code of an object with the options that are given, or nothing. */
export function optionsFor(options: Record<string, string[] | Point | number | undefined>): string {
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
  values: Values,
): string {
  const { code, text } = values.valueOf(value);
  if (text === undefined) return code;
  if ((does === 'set' ? parseTime(text) : parseDuration(text)) !== undefined) return code;
  const expected = does === 'set' ? TIME_EXAMPLE : DURATION_EXAMPLE;
  throw new Mistake(value.column, `Expected ${expected.replaceAll('"', "'")}.`);
}

function plainCall(command: Command, place: Place, values: Values): string | undefined {
  const { windows } = place;
  const { browser } = windows.place;
  const query = (target: Target): string => targetCode(target, place, values);
  const text = (reference: Reference): string => values.code(reference);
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
      return `${browser}.clock.${command.does}(${'value' in command ? clockValue(command, values) : ''})`;
    case 'open':
      return windows.open(`${browser}.newTab()`, 'tab');
    case 'close':
      return windows.close();
    case 'switch':
      return void windows.switchTo(command);
    case 'capture': {
      const { code, text: name } = values.valueOf(command.name);
      const hasExtension = (command.format === 'png' ? /\.png$/i : /\.jpe?g$/i).test(name ?? '');
      const extension = hasExtension ? '' : `.${command.format}`;
      const path = name === undefined ? `(${code}) + '${extension}'` : literal(name + extension);
      return `${browser}.screenshot({ path: ${path}, fullPage: true })`;
    }
  }
}

/** None, for a command that only says which window the next lines are about. */
export function commandCalls(command: Command, place: Place, values: Values): string[] {
  const { opens, file } = command;
  const { browser } = place.windows.place;
  const call = plainCall(command, place, values);
  if (!call || !opens) return call ? [call] : [];
  const awaited = `${browser}.${opens}(() => ${call})`;
  if (opens === 'popup') return [place.windows.open(awaited, 'popup')];
  return [file ? `${awaited}.name.should.equal(${values.code(file)})` : awaited];
}

const CONTENT_TYPES = {
  json: 'application/json',
  form: 'application/x-www-form-urlencoded',
  text: 'text/plain;charset=UTF-8',
};

function sendOptions({ kind, reference }: NonNullable<Sending['content']>, values: Values): string {
  const { code, text } = values.valueOf(reference, kind === 'text' ? undefined : kind);
  const form =
    text === undefined
      ? `new URLSearchParams(${code}).toString()`
      : literal(new URLSearchParams(text).toString());
  try {
    if (kind === 'json' && text !== undefined) JSON.parse(text);
  } catch (error) {
    throw new Mistake(reference.column, `This is not JSON: ${messageOf(error)}`);
  }
  return `{ body: ${kind === 'form' ? form : code}, headers: { 'content-type': '${CONTENT_TYPES[kind]}' } }`;
}

export function visitCall(
  statement: Statement & { type: 'visit' },
  { place }: Place['windows'],
  values: Values,
): string {
  const { address, value, line, column, source } = statement;
  if (value) return `${place.browser}.visit(${values.code(value)})`;
  const text = source.includes(address) ? address : address.replace('http://', '');
  const at = column + Math.max(0, source.indexOf(text, 'visit'.length));
  const reference = { text, line, column: at, quoted: false };
  const isValue =
    source[at - column - 1] !== "'" &&
    (values.has(text) || values.isGiven(text.split('.')[0] ?? ''));
  return `${place.browser}.visit(${isValue ? values.code(reference) : values.fixtures.address(reference)})`;
}

export function sendCall(
  { method, path, content, status }: Sending,
  context: string,
  values: Values,
): string {
  const args = [values.code(path), ...(content ? [sendOptions(content, values)] : [])];
  const check = status ? `equal(${status})` : 'be.within(200, 299)';
  return `${context}.http.${method}(${args.join(', ')}).status.should.${check}`;
}
