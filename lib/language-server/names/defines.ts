import type { StatementOf } from '../../formats/spec/tree';
import { uncomment } from '../../site/unindent';
import type { Files } from '../project/files';
import type { SpecFile } from '../project/spec-file';

export interface Define {
  file: SpecFile;
  statement: StatementOf<'define'>;
}

/** The defines that a file can run, by name: its own, and those of the files that it uses. */
export function definesFor(file: SpecFile, files: Files): Map<string, Define> {
  const defines = new Map<string, Define>();
  for (const one of files.withUsed(file))
    for (const statement of one.statements)
      if (statement.type === 'define' && !defines.has(statement.name))
        defines.set(statement.name, { file: one, statement });
  return defines;
}

/** The comment straight above it. */
export function commentOf({ file, statement }: Define): string {
  let first = statement.line;
  while (/^\s*(--|\/\/)/.test(file.line(first - 1))) first--;
  return uncomment(file.lines.slice(first - 1, statement.line - 1));
}
