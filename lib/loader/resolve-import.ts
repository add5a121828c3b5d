import { isBuiltin } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { projectSettingsFor } from './tsconfig';

/** TypeScript imports name the file that the compiler would write. */
const withSourceExtension = (request: string): string[] =>
  /\.[cm]?js$/.test(request)
    ? [request, request.replace(/js$/, 'ts'), request.replace(/js$/, 'tsx')]
    : [request];

/** Finds what one of the user's files imports, as TypeScript and ES modules would. */
export function resolveImport(
  request: string,
  from: string,
  resolveAsNode: (request: string) => string,
): string {
  if (isBuiltin(request)) return resolveAsNode(request);
  const path = request.startsWith('file:') ? fileURLToPath(request) : request;
  const isBare = !path.startsWith('.') && !isAbsolute(path);
  const candidates = [...(isBare ? projectSettingsFor(from).candidatesFor(path) : []), path];
  let failure: unknown;
  for (const candidate of candidates.flatMap(withSourceExtension)) {
    try {
      return resolveAsNode(candidate);
    } catch (error) {
      if (candidate === path) failure = error;
    }
  }
  if ((failure as NodeJS.ErrnoException).code !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') throw failure;
  // A package that offers itself to `import` alone.
  const { resolve } = require('import-meta-resolve') as typeof import('import-meta-resolve');
  return fileURLToPath(resolve(path, pathToFileURL(from).href));
}
