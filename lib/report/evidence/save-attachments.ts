import { isUtf8 } from 'node:buffer';
import { join } from 'node:path';
import { mediaTypeOf } from '../../base/media-type';
import type { AttachedContent } from '../../bridge/records';
import type { Attachment } from '../results';
import type { Secrets } from '../secrets';
import type { EvidenceFiles } from './evidence-files';

const EXTENSIONS: Record<string, string | undefined> = {
  'text/plain': '.txt',
  'application/json': '.json',
  'image/png': '.png',
};
/** In characters, of which a file's name has room for about 60 in any script. */
const LONGEST_NAME = 50;

function fileNameFor({ name, type }: AttachedContent, secrets: Secrets): string {
  const plain = secrets.mask(name).replace(/[^\p{L}\p{N}._-]+/gu, '-');
  const short =
    [...plain]
      .slice(-LONGEST_NAME)
      .join('')
      .replace(/^[.-]+/, '') || 'attachment';
  return short.includes('.') && mediaTypeOf(short) === type
    ? short
    : short + (EXTENSIONS[type] ?? '');
}

/** Writes what a test has attached into `attachments` under its own folder, with the secrets in any text masked. */
export function saveAttachments(
  given: AttachedContent[],
  testFolder: string,
  files: EvidenceFiles,
): Attachment[] {
  return given.map((one) => {
    const bytes = Buffer.from(one.content, one.isBinary ? 'base64' : 'utf8');
    const file = files.folder.newFile(
      join(testFolder, 'attachments'),
      fileNameFor(one, files.secrets),
    );
    files.write(file, isUtf8(bytes) ? bytes.toString() : bytes);
    return { name: one.name, type: one.type, file };
  });
}
