import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type TS from 'typescript';
import { displayPath } from '../base/files/display-path';
import { findUp } from '../base/files/find-up';
import { readText } from '../base/files/read-text';
import { OWN_TYPES } from './supplied-types';

export interface CheckedProject {
  options: TS.CompilerOptions;
  /** The declaration files that it includes. */
  ambient: string[];
  /** What of its tsconfig could not be followed. */
  warnings: string[];
}

/** The defaults that TypeScript 6 changed, as they were before. */
const DEFAULTS_OF_5 = { strict: false, noUncheckedSideEffectImports: false, types: ['*'] };

/** Options of TypeScript 7 that say only how it does its work. */
const HARMLESS = /'(checkers|builders|singleThreaded|quiet|pprofDir|deduplicatePackages)'/;
/** No inputs, an empty list of files, and a missing base, of which the run itself warns. */
const NO_MATTER = [18002, 18003, 5083, 6053];

/** The major version of the project's own TypeScript. One that it has only through Specford does not count. */
function majorVersionAt(tsconfig: string, ts: typeof TS): number | undefined {
  const found = findUp(dirname(tsconfig), (folder) => {
    const manifest = join(folder, 'package.json');
    const { config } = ts.readConfigFile(manifest, ts.sys.readFile) as {
      config: Record<string, Record<string, string> | undefined>;
    };
    const declared = { ...config.dependencies, ...config.devDependencies };
    const [range, isPreview] = [declared.typescript, !!declared['@typescript/native-preview']];
    return range || isPreview ? { manifest, range, isPreview } : undefined;
  });
  if (!found) return undefined;
  if (found.isPreview) return 7;
  try {
    const installed = createRequire(found.manifest)('typescript/package.json') as {
      version: string;
    };
    return parseInt(installed.version);
  } catch {
    return Number(/\d+/.exec(found.range ?? '')?.[0]) || undefined;
  }
}

/** Reads a tsconfig, with `esnext` for each edition of JavaScript that is too new for this TypeScript. */
function parse(ts: typeof TS, tsconfig: string, warnings: string[]): TS.ParsedCommandLine {
  const known = (ts as unknown as { libs: string[] }).libs;
  const readFile = (path: string): string | undefined =>
    ts.sys.fileExists(path)
      ? readText(path).replace(/"(es20\d\d)(\.\w+)?"/gi, (whole, edition: string) => {
          if (known.includes(whole.slice(1, -1).toLowerCase()) || Number(edition.slice(2)) < 2025)
            return whole;
          warnings.push(`${displayPath(path)} names ${whole}, which is checked as "esnext".`);
          return '"esnext"';
        })
      : undefined;
  const source = ts.readJsonConfigFile(tsconfig, readFile);
  const host = { ...ts.sys, readFile };
  return ts.parseJsonSourceFileConfigFileContent(source, host, dirname(tsconfig), {}, tsconfig);
}

function readProject(ts: typeof TS, tsconfig: string): CheckedProject {
  const warnings: string[] = [];
  const { options, fileNames, errors } = parse(ts, tsconfig, warnings);
  for (const { code, file, start = 0, messageText } of errors) {
    const message = ts.flattenDiagnosticMessageText(messageText, ' ');
    if (NO_MATTER.includes(code) || HARMLESS.test(message)) continue;
    const line = file ? `:${file.getLineAndCharacterOfPosition(start).line + 1}` : '';
    warnings.push(
      `${displayPath(file?.fileName ?? tsconfig)}${line} is left out of the type check, which uses TypeScript ${ts.versionMajorMinor}: ${message}`,
    );
  }
  const isNew = (majorVersionAt(tsconfig, ts) ?? 5) >= 6;
  const defaults = isNew ? { target: ts.ScriptTarget.ES2025 } : DEFAULTS_OF_5;
  const ambient = fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name));
  return { options: { ...defaults, ...options }, ambient, warnings };
}

/** The options under which the tests that a tsconfig covers are checked. */
export function checkedProject(ts: typeof TS, tsconfig: string | undefined): CheckedProject {
  const { options: own, ...rest }: CheckedProject = tsconfig
    ? readProject(ts, tsconfig)
    : { options: { ...DEFAULTS_OF_5, strict: true }, ambient: [], warnings: [] };
  const options: TS.CompilerOptions = {
    ...own,
    // As the files are run: any kind of module may import any other.
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    target: Math.max(own.target ?? 0, ts.ScriptTarget.ES2022),
    allowImportingTsExtensions: true,
    ignoreDeprecations: '6.0',
    skipLibCheck: true,
    noEmit: true,
    composite: false,
    rootDir: undefined,
    paths: {
      specford: [join(OWN_TYPES, 'index.d.ts')],
      'specford/no-globals': [join(OWN_TYPES, 'no-globals.d.ts')],
      ...own.paths,
    },
    pathsBasePath: own.pathsBasePath ?? __dirname,
  };
  return { options, ...rest };
}
