import { statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { globSync } from 'glob';
import { readSpec, usedFile } from '../../formats/spec/compilation';
import { findEnvFile } from '../../runner/find-files';
import { SpecFile } from './spec-file';

/** Changes whenever the file does. */
export function stampOf(path: string): string {
  try {
    const { mtimeMs, size } = statSync(path);
    return `${mtimeMs} ${size}`;
  } catch {
    return '';
  }
}

/** The project's .spec files: as the editor holds them, or else as they are on disk. */
export class Files {
  /** The folders that the editor has open. */
  roots: string[] = [];
  private readonly parsed = new Map<string, { stamp: string; file: SpecFile | undefined }>();

  /** `unsaved` has the text of each file that the editor has open, by its path. */
  constructor(readonly unsaved = new Map<string, string>()) {}

  /** Gives nothing for a file that cannot be read. */
  get(path: string): SpecFile | undefined {
    const text = this.unsaved.get(path);
    const stamp = text ?? stampOf(path);
    const known = this.parsed.get(path);
    if (known?.stamp === stamp && (known.file || text === undefined)) return known.file;
    let file: SpecFile | undefined;
    try {
      file = new SpecFile(path, text ?? readSpec(path));
    } catch {
      // The compiler says why, at the line that uses it.
    }
    this.parsed.set(path, { stamp, file });
    return file;
  }

  /** A file, those that it uses, and those that they use in turn. */
  withUsed(file: SpecFile): SpecFile[] {
    const reached = new Map([[file.path, file]]);
    for (const { statements, path } of reached.values())
      for (const statement of statements) {
        const used = statement.type === 'use' && this.get(usedFile(statement.path, path));
        if (used && !reached.has(used.path)) reached.set(used.path, used);
      }
    return [...reached.values()];
  }

  /** The path of each file that could use this one, or be used by it. */
  pathsAround({ path }: SpecFile): string[] {
    const isInRoots = this.roots.some((root) => path.startsWith(root + sep));
    const roots = isInRoots ? this.roots : [dirname(findEnvFile(dirname(path)) ?? path)];
    const found = roots.flatMap((cwd) =>
      globSync('**/*.{spec,feature.md}', {
        cwd,
        absolute: true,
        nodir: true,
        ignore: '**/node_modules/**',
      }),
    );
    return [...new Set([path, ...found, ...this.unsaved.keys()])];
  }

  around(file: SpecFile): SpecFile[] {
    const found = this.pathsAround(file).flatMap((path) => this.get(path) ?? []);
    return [...new Set([...found, ...this.withUsed(file)])];
  }

  /** The same files, but with these texts. */
  with(texts: Map<string, string>): Files {
    const changed = new Files(new Map([...this.unsaved, ...texts]));
    changed.roots = this.roots;
    for (const [path, known] of this.parsed) changed.parsed.set(path, known);
    return changed;
  }
}
