// Describes all that users can rely on, as the build has it. Run directly, it rewrites api/.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { commandHelps } from './command-helps.mjs';
import { root } from './fingerprint.mjs';

const require = createRequire(import.meta.url);
const ENTRY = join(root, 'dist/types/index.d.ts');

function exportedTypes(folder, entry = ENTRY) {
  const config = ExtractorConfig.prepare({
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          files: [entry],
          compilerOptions: { strict: true, skipLibCheck: true, module: 'node16', target: 'es2023' },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: 'types',
        reportFolder: folder,
        reportTempFolder: folder,
        // A type that a public one refers to is as public as that.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: { default: { logLevel: 'none' } } },
    },
    packageJsonFullPath: join(root, 'package.json'),
  });
  Extractor.invoke(config, { localBuild: true, messageCallback: (note) => (note.handled = true) });
  const report = readFileSync(join(folder, 'types.api.md'), 'utf8');
  return /^```ts\n([^]*)^```/m.exec(report)[1].replace(/^ *\/\/.*\n/gm, '');
}

/** API Extractor leaves out `declare global`, which holds the globals and the assertions. */
function globalTypes(name) {
  const file = join(root, 'dist/types', name);
  const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
  const printer = ts.createPrinter({ removeComments: true });
  return source.statements
    .filter(ts.isModuleDeclaration)
    .map((block) => printer.printNode(ts.EmitHint.Unspecified, block, source));
}

/** What the second entry point has that the first has not. */
function noGlobals(folder) {
  const [main, own] = [ENTRY, join(root, 'dist/types/no-globals.d.ts')].map((entry) =>
    exportedTypes(folder, entry).split('\n\n'),
  );
  return own.filter((declaration) => !main.includes(declaration));
}

function commands() {
  return commandHelps().flatMap(([command, help]) =>
    [...help.matchAll(/^ {2}(?:(-\w),| {3}) (--\S+(?: <\S+>)?)/gm)]
      .map(([, short, flag]) => [command, flag, short && `(${short})`])
      .map((words) => words.filter(Boolean).join(' '))
      .sort(),
  );
}

function configKeys(folder) {
  const outfile = join(folder, 'config-keys.cjs');
  const entryPoints = [join(root, 'lib/options/config-keys.ts')];
  buildSync({ entryPoints, outfile, bundle: true, platform: 'node' });
  const keysOf = ({ keys = {} }, path) =>
    Object.entries(keys).flatMap(([key, shape]) => [
      `${path}.${key}`,
      ...keysOf(shape, `${path}.${key}`),
    ]);
  return keysOf(require(outfile).CONFIG, 'config').sort();
}

function entryPoints() {
  const { bin, exports } = require('../package.json');
  return [
    ...Object.keys(bin).map((name) => `bin ${name}`),
    ...Object.keys(exports).map((path) => `import ${join('specford', path)}`),
  ];
}

/** The content of each file in api/, by name. */
export function apiReport() {
  const folder = mkdtempSync(join(tmpdir(), 'specford-api-'));
  const lines = (list) => `${list.join('\n').trim()}\n`;
  try {
    return {
      'types.txt': lines([
        exportedTypes(folder),
        ...['index.d.ts', 'public/common.d.ts'].flatMap(globalTypes),
      ]),
      'no-globals.txt': lines(noGlobals(folder)),
      'commands.txt': lines([...entryPoints(), ...commands()]),
      'config.txt': lines(configKeys(folder)),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, content] of Object.entries(apiReport()))
    writeFileSync(join(root, 'api', name), content);
}
