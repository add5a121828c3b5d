// Bundles the extension into dist/, with its own licence and those of what it holds.
import { copyFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { licencesFor } from '../../scripts/licences.mjs';

process.chdir(import.meta.dirname);
const { metafile } = await build({
  entryPoints: ['src/extension.ts'],
  outdir: 'dist',
  bundle: true,
  minify: true,
  metafile: true,
  legalComments: 'none',
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
});
copyFileSync('../../LICENSE', 'dist/LICENSE.txt');
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licencesFor(new Set(Object.keys(metafile.inputs))));
