import { readText } from '../../base/files/read-text';
import { parseSpec } from '../../formats/spec/parsing/parse';
import { flattened, type Statement } from '../../formats/spec/tree';
import { uncomment } from '../unindent';

/** A `define` of a .spec file, as the reference shows it. */
export interface WrittenDefine {
  name: string;
  file: string;
  line: number;
  parameters: string[];
  /** Its lines, and the comment straight above it. */
  code: string;
  comment: string;
}

export function statementsOf(file: string): Statement[] {
  const parsed = parseSpec(readText(file));
  return 'statements' in parsed ? parsed.statements : [];
}

export const codeOf = (statements: Statement[]): string =>
  flattened(statements)
    .map(({ source }) => source)
    .join('\n');

export function definesIn(file: string): WrittenDefine[] {
  const lines = readText(file).split('\n');
  return statementsOf(file)
    .filter((one) => one.type === 'define')
    .map(({ name, line, parameters, body }) => {
      const above = lines.slice(0, line - 1);
      const comment = above.slice(above.findLastIndex((text) => !/^\s*(--|\/\/)/.test(text)) + 1);
      return {
        name,
        file,
        line,
        parameters: parameters.map(({ text }) => text),
        code: codeOf(body),
        comment: uncomment(comment),
      };
    });
}
