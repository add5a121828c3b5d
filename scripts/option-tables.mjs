// The tables of docs/configuration.md, from lib/options/.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from './fingerprint.mjs';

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

/** The page, with its tables made afresh. */
export const withOptionTables = (text) =>
  Object.entries(TABLES).reduce((page, [heading, rows]) => {
    const start = page.indexOf(`\n${heading}\n`);
    if (start < 0) throw new Error(`The page has no heading "${heading}".`);
    return page.slice(0, start) + page.slice(start).replace(/(^\|.*\n)+/m, () => rows);
  }, text);
