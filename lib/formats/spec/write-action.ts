import { formatTime, formatWholeDuration } from '../../base/text/times';
import type { ClockChange } from '../../bridge/work';
import { isAbsolute } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import type { Action } from '../../bridge/actions';
import type { RecordedAction } from '../../bridge/recorder';
import type { Assertion, Locator } from '../../bridge/locator';
import type { Position } from '../../bridge/records';
import { chordOf } from '../../dsl/browser/keys';
import { NotInSpec, quoted, writeTarget } from './write-target';

const at = (position: Position | undefined): string =>
  position ? ` at ${position.x} ${position.y}` : '';

function writeAction(locator: Locator, action: Action, value: string | undefined): string {
  switch (action.verb) {
    case 'click':
    case 'doubleClick':
    case 'rightClick':
    case 'hover': {
      const { verb, position, modifiers = [] } = action;
      const held = modifiers.length > 0 ? ` holding ${quoted(chordOf(modifiers))}` : '';
      return `${verb} ${writeTarget(locator)}${at(position)}${held}`;
    }
    case 'fill':
    case 'type':
      return `${action.verb} ${writeTarget(locator, value ?? quoted(action.text))}`;
    case 'check':
      return `${action.checked ? 'check' : 'uncheck'} ${writeTarget(locator)}`;
    case 'select':
      return `select ${writeTarget(locator, action.options.map(quoted).join(' ') || 'nothing')}`;
    case 'upload':
      return `upload ${writeTarget(locator, ...(action.files as string[]).map((path) => quoted(isAbsolute(path) ? displayPath(path) : path)))}`;
    case 'press':
      return `press key ${quoted(chordOf(action.keys))} in ${writeTarget(locator)}`;
    case 'drag':
      return `drag ${writeTarget(locator)}${at(action.position)} to ${writeTarget(action.to)}${at(action.targetPosition)}`;
    default:
      throw new NotInSpec(`${action.verb}()`);
  }
}

const VERBS: Record<string, [plain: string, negated?: string] | undefined> = {
  present: ['exists', 'doesNotExist'],
  visible: ['isVisible', 'isNotVisible'],
  checked: ['isSelected', 'isNotSelected'],
  enabled: ['isEnabled'],
  disabled: ['isDisabled'],
};

function writeAssertion({ locator, expectation, negated }: Assertion): string {
  const [first, ...others] = locator.steps;
  const finder = first?.kind === 'find' && others.length === 0 ? first.finder : undefined;
  const css = finder?.by === 'css' ? finder.expression : undefined;
  const isInTop = locator.frames.length === 0;
  const isText = expectation.of === 'text' || expectation.of === 'visibleText';
  if (isText && expectation.partly) {
    const place = css === 'body' && isInTop ? '' : ` in ${writeTarget(locator)}`;
    return `text ${quoted(expectation.pattern)} ${negated ? 'doesNotExist' : 'exists'}${place}`;
  }
  // `text … exists` is about a part of any text, and so says something else.
  const isAboutText = locator.steps.findLast((step) => step.kind === 'find')?.finder.by === 'text';
  const verb = VERBS[expectation.of]?.[negated ? 1 : 0];
  if (verb && !(isAboutText && expectation.of === 'present'))
    return `${writeTarget(locator)} ${verb}`;
  if (!negated && (expectation.of === 'url' || expectation.of === 'title'))
    return `${expectation.of} ${expectation.partly ? 'contains' : 'matches'} ${quoted(expectation.pattern)}`;
  if (!negated && (isText || expectation.of === 'value') && !expectation.partly)
    return `${writeTarget(locator)} ${isText ? 'hasText' : 'hasValue'} ${quoted(expectation.pattern)}`;
  const { least = 0, most } = expectation.of === 'count' ? expectation.range : {};
  if (!negated && css && isInTop && least === most) return `${least} ${quoted(css)} exist`;
  throw new NotInSpec('that assertion');
}

export function writeClockChange(change: ClockChange): string {
  if (change.does === 'advance') return `advance clock by '${formatWholeDuration(change.by)}'`;
  return change.does === 'set'
    ? `set clock to '${formatTime(change.time)}'`
    : `${change.does} clock`;
}

/** An address under `baseUrl` is written as a path, since the app's port may change. */
export function shortAddress(url: string, baseUrl: string | undefined): string {
  const base = baseUrl?.replace(/\/+$/, '');
  return base && url.startsWith(`${base}/`) ? url.slice(base.length) : url;
}

/**
 * The .spec lines for a recorded action. `value` stands in for what a `fill` enters. Observations wait, since a
 * file runs faster than a person. Throws `NotInSpec`.
 */
export function writeRecordedAction(
  { method, args }: RecordedAction,
  baseUrl?: string,
  value?: string,
): string[] {
  switch (method) {
    case 'act':
      return [writeAction(args.locator, args.action, value)];
    case 'expect': {
      const { expectation } = args;
      const isAddress = expectation.of === 'url' && typeof expectation.pattern === 'string';
      const short = isAddress && shortAddress(expectation.pattern as string, baseUrl);
      const portable = short ? { ...args, expectation: { ...expectation, pattern: short } } : args;
      return [`after ${writeAssertion(portable)}`];
    }
    case 'pressKeys':
      return [`press key ${quoted(chordOf(args.keys))}`];
    case 'visit':
      return [`visit ${shortAddress(args.url, baseUrl)}:`];
    case 'reload':
      return ['reload'];
    case 'traverse':
      return Array<string>(Math.abs(args.delta)).fill(args.delta < 0 ? 'go back' : 'go forward');
    case 'answerDialog': {
      const { answer } = args;
      return [`answer ${typeof answer === 'string' ? quoted(answer) : answer ? 'yes' : 'no'}`];
    }
  }
}
