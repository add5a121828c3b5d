import { queueMicrotask } from '../../base/clock';
import { displayPath } from '../../base/files/display-path';
import type { FilePosition } from './tree';

const warned = new Set<string>();

export function warnAt({ file = '', line, column }: FilePosition, message: string): void {
  const warning = `Warning: ${displayPath(file)}:${line}:${column}: ${message}\n`;
  if (warned.has(warning)) return;
  // A file's lines may be turned into code several times over.
  if (warned.size === 0) queueMicrotask(() => warned.clear());
  warned.add(warning);
  process.stderr.write(warning);
}
