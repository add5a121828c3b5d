import type { Tab } from '../model/tab';
import type { Deadline } from '../waiting/deadline';
import { sendInput, type Input } from './send-input';

export const keyInput = (type: 'keyDown' | 'keyUp', keys: string[]): Input => ({
  type: 'key',
  id: 'keyboard',
  actions: keys.map((value) => ({ type, value })),
});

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

/** Does some work with keys such as Shift held down, and lets them go whatever comes of it. */
export async function whileHolding<T>(
  tab: Tab,
  deadline: Deadline,
  keys: string[],
  work: () => Promise<T>,
): Promise<T> {
  const free = tab.unheld(keys);
  if (free.length === 0) return work();
  await sendInput(tab.top, deadline, keyInput('keyDown', free));
  try {
    return await work();
  } finally {
    if (!tab.closed) await sendInput(tab.top, deadline, keyInput('keyUp', free));
  }
}
