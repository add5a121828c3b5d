import { isBuiltin } from 'node:module';
import { isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { pathUnder } from './package-conditions';
import { projectSettingsFor } from './tsconfig';

/** Which side of a package that has one for each is wanted. */
export type Side = 'import' | 'require';

/** TypeScript imports name the file that the compiler would write. */
const withSourceExtension = (request: string): string[] =>
  /\.[cm]?js$/.test(request)
    ? [request, request.replace(/js$/, 'ts'), request.replace(/js$/, 'tsx')]
    : [request];

/** Where a name such as `#db` or `lodash` may lead, the best first. Each costs more than the last to find. */
function* placesOf(name: string, from: string, side: Side): Generator<string | undefined> {
  const { candidatesFor, conditions, sourceOf } = projectSettingsFor(from);
  yield* candidatesFor(name);
  if (conditions.length > 0) {
    // For an installed package, they only choose among its types.
    const path = pathUnder([side, ...conditions], name, from);
    if (!path?.includes(`${sep}node_modules${sep}`)) yield path;
  }
  if (side === 'import') yield pathUnder([side], name, from);
  yield name;
  for (const either of ['require', 'import']) {
    const path = pathUnder([either], name, from);
    yield* [path, path && sourceOf(path)];
  }
}

/** Finds what one of the user's files imports, as TypeScript and ES modules would. */
export function resolveImport(
  request: string,
  from: string,
  side: Side,
  resolveAsNode: (request: string) => string,
): string {
  if (isBuiltin(request)) return resolveAsNode(request);
  const path = request.startsWith('file:') ? fileURLToPath(request) : request;
  const isName = !path.startsWith('.') && !isAbsolute(path);
  let failure: unknown;
  for (const place of isName ? placesOf(path, from, side) : [path]) {
    for (const candidate of place ? withSourceExtension(place) : []) {
      try {
        return resolveAsNode(candidate);
      } catch (error) {
        if (candidate === path) failure = error;
      }
    }
  }
  throw failure;
}
