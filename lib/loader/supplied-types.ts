import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type TS from 'typescript';

export const OWN_TYPES = join(__dirname, 'types');

/** Where the types that come with Specford are, since not every package manager lets a project see them. */
function suppliedTypes(name: string): string | undefined {
  if (name === 'mocha') return join(OWN_TYPES, 'node_modules/@types/mocha/index.d.ts');
  if (name !== 'chai' && name !== 'node') return undefined;
  return join(
    dirname(createRequire(__filename).resolve(`@types/${name}/package.json`)),
    'index.d.ts',
  );
}

/** Has a host fall back on those types. */
export function supplyTypes(
  ts: typeof TS,
  host: TS.CompilerHost,
  options: TS.CompilerOptions,
): void {
  const cache = ts.createModuleResolutionCache(process.cwd(), (name) => name, options);
  host.resolveModuleNameLiterals = (names, from, redirect, _, file) =>
    names.map((name) => {
      const mode = ts.getModeForUsageLocation(file, name, options);
      const found = ts.resolveModuleName(name.text, from, options, host, cache, redirect, mode);
      const isTyped = /\.[cm]?tsx?$/.test(found.resolvedModule?.extension ?? '');
      const resolvedFileName = isTyped ? undefined : suppliedTypes(name.text);
      if (!resolvedFileName) return found;
      return {
        resolvedModule: { resolvedFileName, extension: '.d.ts', isExternalLibraryImport: true },
      };
    });
  host.resolveTypeReferenceDirectiveReferences = (references, from) =>
    references.map((reference) => {
      const name = typeof reference === 'string' ? reference : reference.fileName;
      const found = ts.resolveTypeReferenceDirective(name, from, options, host);
      const resolvedFileName = found.resolvedTypeReferenceDirective
        ? undefined
        : suppliedTypes(name);
      if (!resolvedFileName) return found;
      return { resolvedTypeReferenceDirective: { resolvedFileName, primary: false } };
    });
}
