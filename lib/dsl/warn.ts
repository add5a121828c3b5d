import { displayPath } from '../base/files/display-path';
import { userFrames } from '../base/stack';
import { printable } from '../base/text/printable';

/** Prints a warning, with the user's line that `origin` has in its stack. */
export function warn(message: string, origin: { stack?: string }): void {
  const [place] = userFrames(origin.stack);
  const where = place ? `${displayPath(place.file)}:${place.line}: ` : '';
  process.stderr.write(`Warning: ${where}${printable(message)}\n`);
}
