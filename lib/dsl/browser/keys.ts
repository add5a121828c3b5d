import { didYouMean } from '../../base/text/nearest';

/** WebDriver's codes. */
const KEYS: Record<string, string> = {
  Backspace: '\uE003',
  Tab: '\uE004',
  Enter: '\uE006',
  Return: '\uE006',
  Shift: '\uE008',
  Control: '\uE009',
  Ctrl: '\uE009',
  Alt: '\uE00A',
  Escape: '\uE00C',
  Esc: '\uE00C',
  Space: ' ',
  PageUp: '\uE00E',
  PageDown: '\uE00F',
  End: '\uE010',
  Home: '\uE011',
  ArrowLeft: '\uE012',
  ArrowUp: '\uE013',
  ArrowRight: '\uE014',
  ArrowDown: '\uE015',
  Insert: '\uE016',
  Delete: '\uE017',
  ...Object.fromEntries(
    Array.from({ length: 12 }, (_, index) => [
      `F${index + 1}`,
      String.fromCharCode(0xe031 + index),
    ]),
  ),
  Meta: '\uE03D',
  // Only the driver knows which system the browser is on.
  ControlOrMeta: 'ControlOrMeta',
};
export const KEY_NAMES = Object.keys(KEYS);
const BY_LOWER_CASE = new Map(
  Object.entries(KEYS).map(([name, code]) => [name.toLowerCase(), code]),
);

/** The way back from `parseKeys`. A key that is a name already stays one. */
export const chordOf = (keys: string[]): string =>
  keys
    .map((key) => KEY_NAMES.find((name) => KEYS[name] === key) ?? key)
    .map((key) => (keys.length > 1 && /^[a-z]$/.test(key) ? key.toUpperCase() : key))
    .join('+');

/** Turns `Control+A` into the keys to hold down, in order. */
export function parseKeys(chord: string): string[] {
  const names = chord.split(/(?<=[^+])\+/);
  const shifted = names.some((name) => name.toLowerCase() === 'shift');
  return names.map((name) => {
    // The capital in Control+A is how keys are labelled, and does not ask for Shift.
    if ([...name].length === 1)
      return names.length === 1 ? name : shifted ? name.toUpperCase() : name.toLowerCase();
    const code = BY_LOWER_CASE.get(name.toLowerCase());
    if (code) return code;
    throw new TypeError(`There is no key "${name}".${didYouMean(name, KEY_NAMES)}`);
  });
}
