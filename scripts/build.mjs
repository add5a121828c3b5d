// Bundles lib/ into dist/: a file for each thread or process, and the worker's in parts, for a quick start.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { fingerprint, root } from './fingerprint.mjs';
import { fromLibraryBundles, libraryBuilds } from './libraries.mjs';
import { licencesFor } from './licences.mjs';
import { patched } from './patched.mjs';

process.chdir(root);
const require = createRequire(import.meta.url);
const manifest = require('../package.json');

const external = Object.keys(manifest.dependencies);
const inputs = new Set();

async function bundle(options) {
  const result = await build({
    bundle: true,
    metafile: true,
    logLevel: 'error',
    legalComments: 'none',
    ...options,
  });
  for (const input of Object.keys(result.metafile.inputs)) inputs.add(input);
  return result.outputFiles?.[0].text;
}

const forBrowser = async (entry) =>
  JSON.stringify(
    await bundle({ entryPoints: [entry], write: false, minify: true, target: 'es2022' }),
  );

const RRWEB_CHANGES = [
  // PostCSS serves an option that is not used, and is there in a form that no bundler can drop.
  [/^\/\/ \S*node_modules\/[^]*^(?=\/\/ src\/rebuild\.ts)/m, ''],
  // It would put a frame in the page to get clean built-ins, which a sandbox realm has already.
  ['if (isUntaintedAccessors && isUntaintedMethods)', 'if (true)'],
  // The snapshot tool reads each sheet itself.
  ['if (tagName === "style" && n.sheet)', 'if (false)'],
  // Chromium gives a sandbox no registry, so this would throw at each element.
  ['if (customElements.get(tagName))', 'if (false)'],
];

const rrweb = patched(/rrweb-snapshot\.js$/, RRWEB_CHANGES);

/** What is read from dist/ only when it is needed. */
async function buildExtras() {
  const options = { minify: true, target: 'es2022', plugins: [rrweb] };
  const tools = fs.readdirSync('lib/page/tools').filter((name) => !name.includes('.'));
  await bundle({
    ...options,
    entryPoints: Object.fromEntries(tools.map((name) => [name, `lib/page/tools/${name}/index.ts`])),
    outdir: 'dist/page-tools',
  });
  await bundle({
    ...options,
    entryPoints: ['lib/page/clock/index.ts'],
    outfile: 'dist/page-clock.js',
    globalName: 'clock',
    // Fake timers look for these, and do without them.
    external: ['timers', 'timers/promises', 'perf_hooks', 'util'],
    // A page may have globals of these names, as it does with RequireJS.
    banner: { js: 'var require,process;' },
  });
  await bundle({
    target: 'es2022',
    entryPoints: ['lib/driver/connectors/webkit/host/index.ts'],
    outfile: 'dist/webkit-host.js',
  });
  const [selectors, viewer] = await Promise.all([
    bundle({
      ...options,
      entryPoints: ['lib/page/in-snapshot.ts'],
      write: false,
      globalName: 'selectors',
    }),
    bundle({ ...options, entryPoints: ['lib/report/viewer/index.ts'], write: false }),
  ]);
  // No script runs in a snapshot, so the selectors run in the report, with the snapshot's globals.
  const inRealm = `function selectorsIn(realm){var selectors;with(realm){${selectors}}return selectors}`;
  fs.writeFileSync('dist/viewer.js', `${inRealm}\n${viewer}`);
  await bundle({
    ...options,
    entryPoints: { viewer: 'lib/report/viewer/viewer.css', site: 'lib/site/pages/site.css' },
    outdir: 'dist',
  });
}

/** The worker's two bundles share one bridge, and so one driver thread. */
const workerBridge = {
  name: 'worker bridge',
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/bridge$/ }, ({ path, resolveDir }) =>
      join(resolveDir, path) === join(root, 'lib/worker/bridge')
        ? { path: './worker-bridge.js', external: true }
        : undefined,
    ),
};

/** For a bundle that lib/base/code-cache.ts runs, which gives it `__import` in place of `import()`. */
function renameImportCalls(path) {
  const ts = require('typescript');
  let code = fs.readFileSync(path, 'utf8');
  const file = ts.createSourceFile(path, code, ts.ScriptTarget.Latest);
  const imports = [];
  const visit = (node) => {
    if (node.kind === ts.SyntaxKind.ImportKeyword) imports.unshift(node.getStart(file));
    ts.forEachChild(node, visit);
  };
  visit(file);
  for (const at of imports) code = `${code.slice(0, at)}__${code.slice(at)}`;
  fs.writeFileSync(path, code);
}

const withTypes = process.argv.includes('--types');
fs.rmSync(withTypes ? 'dist' : 'dist/fingerprint', { recursive: true, force: true });

await bundle({
  entryPoints: {
    index: 'lib/index.ts',
    'no-globals': 'lib/no-globals.ts',
    'off-thread': 'lib/off-thread/thread.ts',
    cli: 'lib/cli/start.ts',
    'cli-index': 'lib/cli/index.ts',
    worker: 'lib/worker/start.ts',
    'worker-bridge': 'lib/worker/bridge.ts',
    'worker-index': 'lib/worker/index.ts',
    driver: 'lib/driver/start.ts',
    'driver-index': 'lib/driver/index.ts',
    'end-session': 'lib/driver/connectors/endpoint/end-session.ts',
  },
  outdir: 'dist',
  platform: 'node',
  target: 'node20.19',
  external,
  plugins: [workerBridge, fromLibraryBundles],
  // The other form of jsonc-parser hides its imports from a bundler.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  define: {
    PACKAGE_VERSION: JSON.stringify(manifest.version),
    COMPILER_FINGERPRINT: JSON.stringify(
      fingerprint(['lib/loader', 'lib/formats', 'package.json']),
    ),
    PAGE_SCRIPT: await forBrowser('lib/page/index.ts'),
    OBSERVER_SCRIPT: await forBrowser('lib/page/observer/index.ts'),
    THEME_CSS: await forBrowser('lib/report/theme.css'),
    'import.meta.url': '__filename',
  },
});
for (const name of ['cli', 'worker', 'driver']) renameImportCalls(`dist/${name}-index.js`);
await Promise.all([buildExtras(), ...libraryBuilds(external).map(bundle)]);
fs.writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licencesFor(inputs));

if (withTypes) {
  const tsc = require.resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', 'scripts/tsconfig.types.json'], {
    stdio: 'inherit',
  });
  // As a dependency they would join every project's globals, and collide with Jest's. Here they are
  // found only through the main entry point, and only if the project has none of its own.
  for (const file of ['index.d.ts', 'package.json', 'LICENSE'])
    fs.cpSync(`node_modules/@types/mocha/${file}`, `dist/types/node_modules/@types/mocha/${file}`);
  fs.writeFileSync('dist/fingerprint', fingerprint());
}
