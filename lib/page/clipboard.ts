import { done, type Answer } from './answer';
import { Key } from './stages/stage-input';

/** Readies a blank page to be pasted into, and gives the keys that paste. */
export function awaitPaste(): Answer<string[]> {
  document.body.appendChild(document.createElement('textarea')).focus();
  return done([Key.command, 'v']);
}

export const pastedText = (): Answer<string> =>
  done(document.querySelector('textarea')?.value ?? '');
