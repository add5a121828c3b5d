import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { writeAtomically } from '../../base/files/write-atomically';
import type { FileContent } from '../../bridge/actions';

/**
 * Copies an uploaded file to `fixtures/` beside the test, and gives its path from there. The app sees the
 * name, so one that is taken by other content gets a folder of its own.
 */
export function keepUpload(testFile: string, { name = '', base64 }: Partial<FileContent>): string {
  const plain = basename(name.replaceAll('\\', '/')).replace(/^\.*$/, 'upload');
  if (base64 === undefined) return `fixtures/${plain}`;
  const content = Buffer.from(base64, 'base64');
  for (let copy = 1; ; copy++) {
    const path = `fixtures/${copy > 1 ? `${copy}/` : ''}${plain}`;
    const file = join(dirname(testFile), path);
    if (!existsSync(file)) writeAtomically(file, content);
    if (readFileSync(file).equals(content)) return path;
  }
}
