import { done, isNotYet, Refusal } from '../answer';
import { describeElement } from '../describing/describe-element';
import { announceChange } from '../fields/native-select';
import { handOver } from '../handover';
import { firstVisible, refuseDisabled } from '../reaching/target';
import { controlOf } from '../seeing/state';
import type { PageAction } from './plan';

/** Finds the file input. Given `files`, attaches them; otherwise hands the input over to the driver. */
export const upload: PageAction<'upload'> = (args) => {
  // Most sites hide the input behind a button of their own.
  const visible = firstVisible(args.steps);
  const element = isNotYet(visible) ? firstVisible(args.steps, () => true) : visible;
  if (isNotYet(element)) return element;
  const input = controlOf(element);
  if (!(input instanceof HTMLInputElement) || input.type !== 'file') {
    throw new Refusal(`${describeElement(input)} is not a file input`);
  }
  if (args.paths.length > 1 && !input.multiple)
    throw new Refusal(`it takes one file, not ${args.paths.length}`);
  const disabled = refuseDisabled(input);
  if (disabled) return disabled;
  handOver([input]);
  if (!args.files) return done({});
  const transfer = new DataTransfer();
  for (const { name, type, base64 } of args.files) {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    transfer.items.add(new File([bytes], name, { type }));
  }
  input.files = transfer.files;
  announceChange(input);
  return done({});
};
