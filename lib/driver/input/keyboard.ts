import type { Tab } from '../model/tab';
import type { Deadline } from '../waiting/deadline';
import { sendInput, type Input } from './send-input';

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
  if (keys.length === 0) return work();
  const input = (type: 'keyDown' | 'keyUp'): Input => ({
    type: 'key',
    id: 'keyboard',
    actions: keys.map((value) => ({ type, value })),
  });
  await sendInput(tab.top, deadline, input('keyDown'));
  try {
    return await work();
  } finally {
    if (!tab.closed) await sendInput(tab.top, deadline, input('keyUp'));
  }
}
