import type { Step } from '../../bridge/locator';
import { done, isNotYet, Refusal, type Answer } from '../answer';
import { describeElement } from '../describing/describe-element';
import { hold } from '../handover';
import { controlOf } from '../seeing/state';
import { announceChange } from './select';
import { firstVisible, refuseDisabled } from '../reaching/target';

export interface FileContent {
  name: string;
  type: string;
  base64: string;
}

/** Finds the file input. Given `files`, attaches them; otherwise holds the input for the driver. */
export function aimUpload(args: {
  steps: Step[];
  count: number;
  files?: FileContent[];
}): Answer<null> {
  // Most sites hide the input behind a button of their own.
  const visible = firstVisible(args.steps);
  const element = isNotYet(visible) ? firstVisible(args.steps, () => true) : visible;
  if (isNotYet(element)) return element;
  const input = controlOf(element);
  if (!(input instanceof HTMLInputElement) || input.type !== 'file') {
    throw new Refusal(`${describeElement(input)} is not a file input`);
  }
  if (args.count > 1 && !input.multiple) throw new Refusal(`it takes one file, not ${args.count}`);
  const disabled = refuseDisabled(input);
  if (disabled) return disabled;
  hold([input]);
  if (!args.files) return done(null);
  const transfer = new DataTransfer();
  for (const { name, type, base64 } of args.files) {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    transfer.items.add(new File([bytes], name, { type }));
  }
  input.files = transfer.files;
  announceChange(input);
  return done(null);
}
