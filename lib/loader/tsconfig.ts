import { dirname, join, relative, resolve, sep } from 'node:path';
import { createPathsMatcher, type TsConfigResult } from 'get-tsconfig';
import { messageOf } from '../base/message-of';
import { UsageError } from '../base/usage-error';
import { forgetTsconfigs, tsconfigsFor } from './find-tsconfig';

export interface ProjectSettings {
  /** The tsconfig.json, if there is one. */
  file?: string;
  /** The options that change what the compiled code does. */
  emitOptions: Record<string, unknown>;
  /** Where `paths` and `baseUrl` say that an import may be. */
  candidatesFor(request: string): string[];
  /** Its `customConditions`. */
  conditions: string[];
  /** For a path in `outDir`, the same path in `rootDir`. */
  sourceOf(output: string): string | undefined;
}

const EMIT_OPTIONS = [
  'experimentalDecorators',
  'emitDecoratorMetadata',
  'useDefineForClassFields',
  'preserveConstEnums',
  'jsxFactory',
  'jsxFragmentFactory',
  'jsxImportSource',
];

const byFile = new Map<string, ProjectSettings>();

function settingsOf([own, ...others]: TsConfigResult[]): ProjectSettings {
  const options = (own?.config.compilerOptions ?? {}) as Record<string, unknown>;
  const emitOptions = Object.fromEntries(
    EMIT_OPTIONS.filter((name) => name in options).map((name) => [name, options[name]]),
  );
  if (/^es([356]|201\d|202[01])$/i.test(String(options.target)))
    emitOptions.useDefineForClassFields ??= false;
  emitOptions.jsx = options.jsx === 'react' ? 'react' : 'react-jsx';
  const matchers = (own ? [own, ...others] : []).flatMap((one) => createPathsMatcher(one) ?? []);
  return {
    file: own?.path,
    emitOptions,
    candidatesFor: (request) => matchers.flatMap((matcher) => matcher(request)),
    conditions: own?.config.compilerOptions?.customConditions ?? [],
    sourceOf(output) {
      const { outDir, rootDir = '.' } = own?.config.compilerOptions ?? {};
      if (!own || !outDir) return undefined;
      const built = resolve(dirname(own.path), outDir);
      if (!output.startsWith(built + sep)) return undefined;
      return join(resolve(dirname(own.path), rootDir), relative(built, output));
    },
  };
}

/** Read without TypeScript itself, which a run with a warm cache never loads. */
export function projectSettingsFor(file: string): ProjectSettings {
  try {
    const settings = byFile.get(file) ?? settingsOf(tsconfigsFor(file));
    byFile.set(file, settings);
    return settings;
  } catch (error) {
    throw new UsageError(`The tsconfig.json for ${file} cannot be used: ${messageOf(error)}`);
  }
}

export function forgetProjectSettings(): void {
  byFile.clear();
  forgetTsconfigs();
}
