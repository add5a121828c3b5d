import { writeSync } from 'node:fs';
import { debuglog } from 'node:util';
import { printable } from '../base/text/printable';

/** Whether `NODE_DEBUG=specford` asks for the driver's reasons. */
export const explains = debuglog('specford').enabled;

/** Straight to the file, since a thread's stream waits for the test thread, which may be blocked. */
export function explain(line: string): void {
  if (explains) writeSync(2, `${printable(line)}\n`);
}
