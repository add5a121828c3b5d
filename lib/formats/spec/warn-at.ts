import { queueMicrotask } from '../../base/clock';
import { displayPath } from '../../base/files/display-path';
import type { Diagnostic, FilePosition } from './tree';

const warned = new Set<string>();

let collected: Diagnostic[] | undefined;

/** Gives the warnings of `work`, which are then not printed. */
export function warningsOf(work: () => void): Diagnostic[] {
  const warnings = (collected = []);
  try {
    work();
  } finally {
    collected = undefined;
  }
  return warnings;
}

export function warnAt({ file = '', line, column }: FilePosition, message: string): void {
  if (collected) return void collected.push({ file, line, column, message });
  const warning = `Warning: ${displayPath(file)}:${line}:${column}: ${message}\n`;
  if (warned.has(warning)) return;
  // A file's lines may be turned into code several times over.
  if (warned.size === 0) queueMicrotask(() => warned.clear());
  warned.add(warning);
  process.stderr.write(warning);
}
