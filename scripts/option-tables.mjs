// Writes the tables of docs/configuration.md from lib/options/. With --check, fails if they are out of date.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import * as prettier from 'prettier';
import { root } from './fingerprint.mjs';

const PAGE = join(root, 'docs/configuration.md');

function loadOptions() {
  const files = ['options/config-keys', 'options/flag', 'options/run-options', 'dsl/options'];
  const contents = files.map((file) => `export * from './${file}';`).join('');
  const stdin = { contents, resolveDir: join(root, 'lib') };
  const [{ text }] = buildSync({ stdin, bundle: true, platform: 'node', write: false }).outputFiles;
  const module = {};
  new Function('module', 'require', text)(module, createRequire(import.meta.url));
  return module.exports;
}

const { CONFIG_KEYS, CONTEXT_KEYS, RUN_OPTIONS, flagName } = loadOptions();

function flagCell(key) {
  const flag = RUN_OPTIONS[key]?.flag;
  if (!flag) return '';
  const long = `\`--${flag.isOnByDefault ? 'no-' : ''}${flagName(key)}\``;
  return flag.short ? `\`-${flag.short}\`, ${long}` : long;
}

const table = (heads, rows) =>
  [heads, heads.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join('');

/** By the heading that each follows. */
const TABLES = {
  '## `config`': table(
    ['Key', 'Flag', 'Default', 'Meaning'],
    Object.entries(CONFIG_KEYS).map(([key, { byDefault = '', meaning }]) => [
      `\`${key}\``,
      flagCell(key),
      byDefault,
      meaning,
    ]),
  ),
  '### Context options': table(
    ['Key', 'Meaning'],
    Object.entries(CONTEXT_KEYS).map(([key, { meaning }]) => [`\`${key}\``, meaning]),
  ),
};

const before = readFileSync(PAGE, 'utf8');
const filled = Object.entries(TABLES).reduce((page, [heading, rows]) => {
  const start = page.indexOf(`\n${heading}\n`);
  if (start < 0) throw new Error(`${PAGE} has no heading "${heading}".`);
  return page.slice(0, start) + page.slice(start).replace(/(^\|.*\n)+/m, () => rows);
}, before);
const after = await prettier.format(filled, {
  ...(await prettier.resolveConfig(PAGE)),
  filepath: PAGE,
});

if (!process.argv.includes('--check')) writeFileSync(PAGE, after);
else if (after !== before) {
  console.error('docs/configuration.md differs from lib/options/. Run `npm run docs`.');
  process.exitCode = 1;
}
