import { dirname } from 'node:path';
import { createPathsMatcher, getTsconfig } from 'get-tsconfig';
import { messageOf } from '../base/message-of';
import { UsageError } from '../base/usage-error';

export interface ProjectSettings {
  /** The tsconfig.json, if there is one. */
  file?: string;
  /** The options that change what the compiled code does. */
  emitOptions: Record<string, unknown>;
  /** Where `paths` and `baseUrl` say that an import may be. */
  candidatesFor(request: string): string[];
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

const byFolder = new Map<string, ProjectSettings>();

function read(folder: string): ProjectSettings {
  const found = getTsconfig(folder);
  const options = (found?.config.compilerOptions ?? {}) as Record<string, unknown>;
  const emitOptions = Object.fromEntries(
    EMIT_OPTIONS.filter((name) => name in options).map((name) => [name, options[name]]),
  );
  if (/^es([356]|201\d|202[01])$/i.test(String(options.target)))
    emitOptions.useDefineForClassFields ??= false;
  emitOptions.jsx = options.jsx === 'react' ? 'react' : 'react-jsx';
  const matcher = found && createPathsMatcher(found);
  return { file: found?.path, emitOptions, candidatesFor: (request) => matcher?.(request) ?? [] };
}

/** Read without TypeScript itself, which a run with a warm cache never loads. */
export function projectSettingsFor(file: string): ProjectSettings {
  const folder = dirname(file);
  try {
    const settings = byFolder.get(folder) ?? read(folder);
    byFolder.set(folder, settings);
    return settings;
  } catch (error) {
    throw new UsageError(`The tsconfig.json for ${file} cannot be used: ${messageOf(error)}`);
  }
}

export const forgetProjectSettings = (): void => byFolder.clear();
