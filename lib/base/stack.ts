import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface SourcePlace {
  file: string;
  line: number;
  column: number;
}

const FOREIGN = /[\\/]node_modules[\\/](mocha|chai|ts-node|typescript|coffeescript)[\\/]/;

/** The frames of a stack that are in the user's own code, innermost first. */
export function userFrames(stack: string | undefined): SourcePlace[] {
  return (stack ?? '').split('\n').flatMap((frame) => {
    const match =
      /^ {4}at (?:async )?.*? \(((?:[/\\]|\w:|file:).*):(\d+):(\d+)\)$/.exec(frame) ??
      /^ {4}at (?:async )?((?:[/\\]|\w:|file:).*):(\d+):(\d+)$/.exec(frame);
    if (!match) return [];
    const [, where = '', line, column] = match;
    const file = where.startsWith('file:') ? fileURLToPath(where) : where;
    // Every bundle of Specford's lies in the folder that this code runs from.
    if (file.startsWith(__dirname + sep) || FOREIGN.test(file)) return [];
    return [{ file, line: Number(line), column: Number(column) }];
  });
}
