import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './project';

export const read = (page) => readFileSync(join(ROOT, page), 'utf8');

/** A page's code blocks. The word after a block's language is the name of its file. */
export const blocksOf = (page) =>
  [...read(page).matchAll(/^(`{3,})(\w+) ?(\S*)\n([^]*?)^\1$/gm)].map(
    ([, , language, file, code]) => ({
      language,
      file,
      code,
    }),
  );
