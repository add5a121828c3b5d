import { done, isNotYet, NonRetryableError } from '../answer';
import { describeElement } from '../describing/describe-element';
import { drawnDescendantsOf, matches } from '../dom/tree';
import { keepRemoteNodes } from '../remote-nodes';
import { aimMouse } from '../reaching/aim-mouse';
import { findTarget, refuseDisabled } from '../reaching/target';
import { controlOf } from '../seeing/controls';
import type { PageAction } from './plan';

/** The file input that a match is, labels or wraps. */
function fileInputOf(element: Element): HTMLInputElement | undefined {
  const control = controlOf(element);
  const inputs = [control, ...drawnDescendantsOf(control)].filter((part) =>
    matches(part, 'input[type=file i]'),
  );
  return inputs.length === 1 ? (inputs[0] as HTMLInputElement) : undefined;
}

/** Hands the file input over to the driver. Anything else is clicked, for the file chooser that it opens. */
export const upload: PageAction<'upload'> = (args, attempt) => {
  // Most sites hide the input behind a button of their own.
  const element = findTarget(args.steps, () => true);
  if (isNotYet(element)) return element;
  const input = fileInputOf(element);
  if (
    !input &&
    matches(controlOf(element), 'input:not([type=button], [readonly]), textarea, select')
  )
    throw new NonRetryableError(`${describeElement(controlOf(element))} is not a file input`);
  if (!input) return aimMouse('click', args, attempt);
  if (args.isFolder && !input.webkitdirectory)
    throw new NonRetryableError('it takes files, not a folder');
  if (args.files.length > 1 && !input.multiple && !args.isFolder)
    throw new NonRetryableError(`it takes one file, not ${args.files.length}`);
  const disabled = refuseDisabled(input);
  if (disabled) return disabled;
  keepRemoteNodes([input]);
  return done({});
};
