import { normalizeSpace } from '../../base/text/normalize-space';
import { attributeOf, encloses, lineageOf, matches } from '../dom/tree';
import { FIELDS, fieldsIn, isTextBox, segmentsIn } from '../seeing/controls';
import { textOf, TextReader } from '../seeing/text';
import { accessibleNameOf } from '../selectors/accessible-name';

/** The segments of the field that an element is, or is the first part of. */
export function segmentsFor(element: Element): Element[] {
  if (!matches(element, FIELDS)) return segmentsIn(element);
  const group = lineageOf(element)
    .slice(1, 4)
    .find((ancestor) => fieldsIn(ancestor).length > 1);
  const segments = group && group !== document.body ? segmentsIn(group) : [];
  return segments[0] === element ? segments : [];
}

export const segmentValueOf = (segment: Element): string =>
  isTextBox(segment) ? segment.value : textOf(segment).replace(/\p{Cf}/gu, '');

/** With no group to say so: a date's parts, boxes of a fixed length, or a character in each of many. */
export const areOneValue = (segments: Element[]): boolean =>
  segments.every((segment) => !isTextBox(segment) || segment.maxLength > 0) ||
  (segments.length > 3 && segments.every((segment) => segmentValueOf(segment).length <= 1));

const DATE_PARTS = ['year', 'month', 'day'];

/** By its name where that is English, and otherwise by its range. */
function datePartOf(segment: Element): string | undefined {
  const names = ['autocomplete', 'name', 'placeholder'].map((name) => attributeOf(segment, name));
  const name = [accessibleNameOf(segment), ...names].join(' ');
  const named = /year|yyyy|month|\bmm\b|\bday|\bdd\b|hour|minute|second/i
    .exec(name)?.[0]
    .toLowerCase();
  if (named)
    return /^(hour|minute|second)/.test(named)
      ? undefined
      : DATE_PARTS.find((part) => part[0] === named[0]);
  const most = Number(attributeOf(segment, 'aria-valuemax') ?? attributeOf(segment, 'max'));
  if (most >= 1000) return 'year';
  return most === 12 ? 'month' : most >= 28 && most <= 31 ? 'day' : undefined;
}

/** The year, month and day segments, if there are all three. */
function dateSegmentsOf(segments: Element[]): Element[] {
  const found = DATE_PARTS.flatMap(
    (part) => segments.find((segment) => datePartOf(segment) === part) ?? [],
  );
  return found.length === 3 ? found : [];
}

/** What each segment is to get, or nothing if the text does not divide among them. */
export function divideAmong(segments: Element[], text: string): Map<Element, string> | undefined {
  if (text === '') return new Map(segments.map((segment) => [segment, '']));
  const date = /^\d{4}-\d\d-\d\d/.test(text) ? dateSegmentsOf(segments) : [];
  const order = [...new Set([...date, ...segments])];
  let parts: string[] = text.replace(/(?<=^[\d-]{10})T/, ' ').match(/[\p{L}\p{N}]+/gu) ?? [];
  const hour = /(?:^|[T ])(\d\d):\d\d(:\d\d)?$/.exec(text);
  if (hour && parts.length === segments.length - 1) {
    // The segment left over is AM or PM.
    const [hours, at] = [Number(hour[1]), parts.length - (hour[2] ? 3 : 2)];
    parts = [
      ...parts.with(at, String(hours % 12 || 12).padStart(2, '0')),
      hours < 12 ? 'AM' : 'PM',
    ];
  }
  if (parts.length !== segments.length) {
    const characters = [...parts.join('')];
    const sizes = segments.map((segment) =>
      Math.max(1, (segment as HTMLInputElement).maxLength || 1),
    );
    if (sizes.reduce((sum, size) => sum + size) !== characters.length) return undefined;
    parts = sizes.map((size) => characters.splice(0, size).join(''));
  }
  return new Map(order.map((segment, index) => [segment, parts[index] ?? '']));
}

/** The whole value, as it reads and in the other ways that it could have been given. */
export function segmentedValuesOf(field: Element, segments: Element[]): string[] {
  const values = segments.map(segmentValueOf);
  const date = dateSegmentsOf(segments).map((segment) =>
    (attributeOf(segment, 'aria-valuenow') ?? segmentValueOf(segment)).padStart(2, '0'),
  );
  const isDrawn = !segments.includes(field) && !segments.some(isTextBox);
  const around = lineageOf(segments[0] as Element).find((box) =>
    segments.every((part) => encloses(box, part)),
  );
  const drawn =
    isDrawn && around ? new TextReader().runTogether(around).replace(/\p{Cf}/gu, '') : '';
  const iso = segments.length === 3 ? date.join('-') : '';
  return [...[iso, normalizeSpace(drawn)].filter(Boolean), values.join('')];
}
