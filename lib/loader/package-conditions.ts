import Module from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';

interface PlugAndPlay {
  resolveRequest(request: string, from: string, options: { conditions: Set<string> }): string;
}

/** What was given to Node with `--conditions`. */
function nodeConditions(): string[] {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS ?? ''].join(' ');
  return Array.from(
    flags.matchAll(/(?:^| )(?:-C|--conditions)[ =](\S+)/g),
    ([, name]) => name ?? '',
  );
}

/** The path that a package's `exports` or `imports` give under these conditions. No file need be there. */
export function pathUnder(conditions: string[], request: string, from: string): string | undefined {
  const all = new Set(['node', 'module-sync', 'node-addons', ...nodeConditions(), ...conditions]);
  try {
    const yarn = (Module as { findPnpApi?(file: string): PlugAndPlay | null }).findPnpApi?.(from);
    if (yarn && !request.startsWith('#'))
      return yarn.resolveRequest(request, from, { conditions: all });
    const { moduleResolve } =
      require('import-meta-resolve') as typeof import('import-meta-resolve');
    return fileURLToPath(moduleResolve(request, pathToFileURL(from), all));
  } catch (error) {
    const { url } = error as { url?: string };
    return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
  }
}
