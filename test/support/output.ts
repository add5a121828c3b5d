import { readdirSync, readFileSync } from 'node:fs';
import { inflateSync } from 'node:zlib';

export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => `${entry.parentPath}/${entry.name}`.slice(folder.length + 1));

/** Every file under a folder as text, and what each holds packed or as a data: address, by a name for each. */
export function textsIn(folder) {
  return filesIn(folder).flatMap((name) => {
    const text = readFileSync(`${folder}/${name}`, 'utf8');
    const unpacked = [...text.matchAll(/"data":"([\w+/=]+)"/g)].map(([, data]) =>
      inflateSync(Buffer.from(data, 'base64')),
    );
    const embedded = [...text.matchAll(/data:(?!image)[^,"]*;base64,([\w+/=]+)/g)].map(([, data]) =>
      Buffer.from(data, 'base64'),
    );
    return [
      [name, text],
      ...[...unpacked, ...embedded].map((bytes) => [`inside ${name}`, bytes.toString()]),
    ];
  });
}
