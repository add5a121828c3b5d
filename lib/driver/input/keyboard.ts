import type { Input } from './send-input';

/** Holds the keys down together, as in Control+A. */
export const chordInput = (keys: string[]): Input => ({
  type: 'key',
  id: 'keyboard',
  actions: [
    ...keys.map((value) => ({ type: 'keyDown', value }) as const),
    ...keys.toReversed().map((value) => ({ type: 'keyUp', value }) as const),
  ],
});

const CONTROL_KEYS: Record<string, string> = { '\n': '\uE006', '\t': '\uE004', '\b': '\uE003' };

/** One key for each code point. Browsers drop a key that stands for more. */
export const keysFor = (text: string): string[] =>
  Array.from(text.replace(/\r\n?/g, '\n'), (character) => CONTROL_KEYS[character] ?? character);

export const typingInput = (keys: string[]): Input => ({
  type: 'key',
  id: 'keyboard',
  actions: keys.flatMap((value) => [
    { type: 'keyDown', value } as const,
    { type: 'keyUp', value } as const,
  ]),
});
