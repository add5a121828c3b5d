// The libraries that few runs need. Each is a bundle of its own in dist/libraries, read at first use.
import { readdirSync } from 'node:fs';
import { root } from './fingerprint.mjs';
import { patched } from './patched.mjs';

const LIBRARIES = [
  '@modelcontextprotocol/server',
  '@puppeteer/browsers',
  'acorn',
  'ast-v8-to-istanbul',
  'chokidar',
  'croner',
  'fflate',
  'htmlparser2',
  'http-cache-semantics',
  'imapflow',
  'mailparser',
  'markdown-it',
  'nodemailer',
  'pngjs',
  'proxy-agent',
  'selfsigned',
  'send',
  'smtp-server',
  'tar',
  'ts-node',
  'undici',
  'vscode-languageserver/node',
  'vscode-languageserver-textdocument',
  'webdriverio',
  'ws',
  'mocha-modules',
];

/** Further entry points of a library, which must share its classes and so its bundle. */
const IN_BUNDLE_OF = { '@modelcontextprotocol/server/stdio': '@modelcontextprotocol/server' };

/** WebdriverIO only opens sessions at an address, so it needs no drivers, and few of its commands' helpers. */
const UNUSED_BY_WEBDRIVERIO = [
  '@puppeteer/browsers',
  'archiver',
  'aria-query',
  'cheerio',
  'css-value',
  'edgedriver',
  'geckodriver',
  'jszip',
  'locate-app',
  'puppeteer-core',
  'safaridriver',
];

/** What libraries look for, and do without. */
const OPTIONAL = ['@swc/core', '@swc/wasm', 'bufferutil', 'utf-8-validate'];

/** Each module of Mocha's that a reporter may ask for, by the name that it would use. */
function mochaModules() {
  const files = ['lib', 'lib/reporters'].flatMap((folder) =>
    readdirSync(`node_modules/mocha/${folder}`)
      .filter((name) => /\.c?js$/.test(name))
      .map((name) => `mocha/${folder}/${name}`),
  );
  const entries = ['mocha', 'mocha/package.json', ...files].map(
    (file) => `'${file.replace(/(\/index)?\.c?js$/, '')}': () => require('${file}')`,
  );
  return `exports.mochaModules = { ${entries.join(', ')} };`;
}

function sourceOf(name) {
  if (name === 'mocha-modules') return mochaModules();
  if (name === 'webdriverio') return `export { remote } from 'webdriverio';`;
  if (name === '@modelcontextprotocol/server')
    return `export { McpServer, fromJsonSchema } from '${name}'; export { serveStdio } from '${name}/stdio';`;
  return `module.exports = require('${name}');`;
}

const fileOf = (name) => `libraries/${name.replace('@', '').replace('/', '-')}.js`;

const oneOf = (names) => new RegExp(`^(${names.join('|')})$`);

/** Has lib/ take these from their bundles. A module stands between, so that `import()` becomes `require`. */
export const fromLibraryBundles = {
  name: 'libraries',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: oneOf([...LIBRARIES, ...Object.keys(IN_BUNDLE_OF)]) }, ({ path }) => ({
      path: IN_BUNDLE_OF[path] ?? path,
      namespace: 'library',
    }));
    onResolve({ filter: /./, namespace: 'library' }, ({ path }) => ({ path, external: true }));
    onLoad({ filter: /./, namespace: 'library' }, ({ path }) => ({
      contents: `module.exports = require('./${fileOf(path)}');`,
    }));
  },
};

const withStandIn = (names, exports) => ({
  name: 'stand-in',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: oneOf(names) }, ({ path }) => ({ path, namespace: 'stand-in' }));
    onLoad({ filter: /./, namespace: 'stand-in' }, () => ({
      contents: `module.exports = ${exports};`,
    }));
  },
});

const PLUGINS = {
  // It goes through two maps of aria-query's as it loads.
  webdriverio: [
    withStandIn(UNUSED_BY_WEBDRIVERIO, '{ roleElements: new Map(), elementRoles: new Map() }'),
    // It would look for this package at run time, in the user's project.
    patched(/webdriverio[\\/]build[\\/]node\.js$/, [
      ['options.automationProtocol || "webdriver"', '"webdriver"'],
    ]),
  ],
  // Its stack mapping knows nothing of cached output, and would stand in the stack of each import that fails.
  'ts-node': [withStandIn(['@cspotcode/source-map-support'], '{ install() {} }')],
};

/** The options of esbuild for each library. */
export const libraryBuilds = (installed) =>
  LIBRARIES.map((name) => ({
    stdin: { contents: sourceOf(name), resolveDir: root },
    outfile: `dist/${fileOf(name)}`,
    platform: 'node',
    target: 'node20.19',
    // WebdriverIO tells undici's classes by their names, and would otherwise lose its time limits.
    keepNames: true,
    external: [...installed, ...OPTIONAL],
    plugins: PLUGINS[name],
    define: { 'import.meta.url': '__fileUrl' },
    banner: { js: `const __fileUrl = require('node:url').pathToFileURL(__filename).href;` },
  }));
