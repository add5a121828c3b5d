// Writes the generated parts of docs/. With --check, fails if one is out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as prettier from 'prettier';
import { callReference } from './call-reference.mjs';
import { commandHelps } from './command-helps.mjs';
import { root } from './fingerprint.mjs';
import { withOptionTables } from './option-tables.mjs';

const MARK = '<!-- `npm run docs` writes the rest of this page. -->';

const belowMark = (sections) => (page) => `${page.split(MARK)[0]}${MARK}\n\n${sections()}\n`;

const commandReference = () =>
  commandHelps()
    .map(([command, help]) => `## ${command}\n\n\`\`\`text\n${help}\`\`\``)
    .join('\n\n');

const PAGES = {
  'docs/calls.md': belowMark(callReference),
  'docs/commands.md': belowMark(commandReference),
  'docs/configuration.md': withOptionTables,
};

for (const [name, update] of Object.entries(PAGES)) {
  const filepath = join(root, name);
  const before = readFileSync(filepath, 'utf8').replaceAll('\r\n', '\n');
  const options = { ...(await prettier.resolveConfig(filepath)), filepath };
  const after = await prettier.format(update(before), options);
  if (!process.argv.includes('--check')) writeFileSync(filepath, after);
  else if (after !== before) {
    console.error(`${name} differs from the source. Run \`npm run docs\`.`);
    process.exitCode = 1;
  }
}
