// Bundles each file of pages/ into a page of site/.
import { readdirSync, writeFileSync } from 'node:fs';
import { parse } from 'node:path';
import { build } from 'esbuild';

process.chdir(import.meta.dirname);
const pages = readdirSync('pages').filter((file) => /\.jsx?$/.test(file));
const { metafile } = await build({
  entryPoints: pages.map((file) => `pages/${file}`),
  absWorkingDir: import.meta.dirname,
  outdir: 'site',
  bundle: true,
  minify: true,
  metafile: true,
  jsx: 'automatic',
  logLevel: 'error',
  loader: { '.png': 'dataurl', '.svg': 'dataurl' },
  define: { 'process.env.NODE_ENV': '"production"' },
});
for (const { name } of pages.map(parse)) {
  const style = metafile.outputs[`site/${name}.css`]
    ? `<link rel=stylesheet href=${name}.css>`
    : '';
  writeFileSync(
    `site/${name}.html`,
    `<!doctype html><html lang=en><meta charset=utf-8>${style}<main style="margin:24px;width:520px"></main><script src=${name}.js></script>`,
  );
}
