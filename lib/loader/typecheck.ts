import { dirname, join } from 'node:path';
import type TS from 'typescript';
import { readText } from '../base/read-text';
import { UsageError } from '../base/usage-error';
import { TYPESCRIPT_EXTENSIONS, hasExtension } from './extensions';
import { projectSettingsFor } from './tsconfig';
import { describeDiagnostic } from './typescript';

/** The project's options, and the declaration files that it includes. */
function readProject(
  ts: typeof TS,
  tsconfig: string | undefined,
): { options: TS.CompilerOptions; ambient: string[] } {
  if (!tsconfig) return { options: { strict: true, target: ts.ScriptTarget.ES2022 }, ambient: [] };
  const { config } = ts.readConfigFile(tsconfig, ts.sys.readFile) as { config: unknown };
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    config,
    ts.sys,
    dirname(tsconfig),
    undefined,
    tsconfig,
  );
  return { options, ambient: fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name)) };
}

/** Throws the type errors in these files and in what they import. */
export function typecheck(files: string[]): void {
  const ts = require('typescript') as typeof TS;
  const ownTypes = join(__dirname, 'types', 'index.d.ts');
  const typed = files.filter((file) => hasExtension(file, TYPESCRIPT_EXTENSIONS));
  const problems = new Set<string>();
  for (const tsconfig of new Set(typed.map((file) => projectSettingsFor(file).file))) {
    const { options: own, ambient } = readProject(ts, tsconfig);
    const options: TS.CompilerOptions = {
      ...own,
      // As the files are run: any kind of module may import any other.
      module: ts.ModuleKind.Preserve,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      moduleDetection: ts.ModuleDetectionKind.Force,
      target: Math.max(own.target ?? 0, ts.ScriptTarget.ES2022),
      allowImportingTsExtensions: true,
      skipLibCheck: true,
      noEmit: true,
      composite: false,
      rootDir: undefined,
      paths: {
        specford: [ownTypes],
        'specford/no-globals': [join(dirname(ownTypes), 'no-globals.d.ts')],
        ...own.paths,
      },
      pathsBasePath: own.pathsBasePath ?? __dirname,
    };
    const host = ts.createCompilerHost(options);
    host.readFile = (name) => (ts.sys.fileExists(name) ? readText(name) : undefined);
    const roots = typed.filter((file) => projectSettingsFor(file).file === tsconfig);
    const types = ts.resolveModuleName('specford', roots[0] as string, options, host).resolvedModule
      ?.resolvedFileName;
    const program = ts.createProgram([types ?? ownTypes, ...ambient, ...roots], options, host);
    for (const diagnostic of [
      ...program.getSyntacticDiagnostics(),
      ...program.getSemanticDiagnostics(),
    ]) {
      problems.add(describeDiagnostic(diagnostic));
    }
  }
  if (problems.size > 0) throw new UsageError([...problems].join('\n'));
}
