import type { FileContent } from '../../../bridge/actions';
import { chooseSelector } from '../../selector-generator/choose-selector';
import { clicks, type Click } from './clicks';
import { reportAction, send } from './outbox';

const LARGEST_FILE = 20_000_000;

const openingClicks = new WeakMap<Element, Click | undefined>();
let lastChange: Event | undefined;

function contentOf(file: File): Promise<Partial<FileContent>> {
  const { name } = file;
  if (file.size > LARGEST_FILE) return Promise.resolve({ name });
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onerror = () => resolve({ name });
    reader.onload = () =>
      resolve({ name, base64: String(reader.result).replace(/^.*,|^data:$/s, '') });
    reader.readAsDataURL(file);
  });
}

/** A page never learns a file's path, so its content is sent. */
export function reportUpload(event: Event, input: HTMLInputElement): void {
  const files = Array.from(input.files ?? []);
  if (event === lastChange || files.length === 0) return;
  lastChange = event;
  const click = openingClicks.get(input);
  const id = reportAction(
    click?.steps ?? chooseSelector(input),
    { verb: 'upload', files: files.map(({ name }) => name) },
    { replaces: click && [click.id] },
  );
  void Promise.all(files.map(contentOf)).then((read) => send({ is: 'files', id, files: read }));
}

/** A script has opened this input's chooser, for the button that was last clicked. */
export function noteChooser(input: HTMLInputElement): void {
  openingClicks.set(input, clicks.at(-1));
  // One that is in no page sends no event to the window.
  input.addEventListener('change', (event) => reportUpload(event, input), {
    capture: true,
    once: true,
  });
}
