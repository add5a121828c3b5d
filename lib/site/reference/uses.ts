import { readText } from '../../base/files/read-text';
import { escapeRegExp } from '../../base/text/escape-regexp';
import type { PlannedMember } from '../../ipc/plan';
import type { Described } from '../features';
import type { Test } from '../model';
import { codeLinesOf } from '../sections';
import { codeOf, statementsOf } from './defines';
import { flattened } from '../../formats/spec/tree';

const STRING = /'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"/g;
const FUNCTION =
  /^\s*(?:export\s+)?(?:(?:async\s+)?function\s+([\w$]+)|(?:const|let|var)?\s*([\w$]+)\s*(?::[^=]+)?=(?!=).*(?:=>|->|function\b))/;
const ENDS = /^\s*($|[)}\]])/;

/** Whether some code uses a helper, as `user.name` or `do name`, a define, or a selector, as `{ name: … }`. */
export function mentions(
  code: string,
  { kind, name }: { kind: PlannedMember['kind'] | 'define'; name: string },
): boolean {
  const word = `${escapeRegExp(name)}(?![\\w$])`;
  const line = `^\\s*([dD]o|[rR]emember\\s.*\\bresult\\s+of)\\s+${escapeRegExp(name)}(?!\\S)`;
  if (kind !== 'selector' && new RegExp(line, 'm').test(code)) return true;
  if (kind === 'define') return false;
  const use =
    kind === 'helper'
      ? `[.@]${word}|\\{[^{}]*\\b${word}[^{}]*\\}\\s*=`
      : `(\\$|\\b(query|find|closest)|\\bhas(Not)?:)[\\s({]+${word}\\s*[:}]`;
  return new RegExp(use).test(code.replace(STRING, "''"));
}

/** The code of each test, with its hooks and the functions of its file that it calls. It goes by indents, as all the languages do. */
class TestCode {
  private readonly lines: string[];
  private readonly blocks = new Map<number, string[]>();

  constructor(private readonly file: string) {
    this.lines = codeLinesOf(file, readText(file));
  }

  private get isMarkdown(): boolean {
    return /\.md$/i.test(this.file);
  }

  /** `starts` has the line of the test, and then those of what is around it. `others` are the lines of all tests and groups. */
  of([own = 0, ...around]: number[], others: number[]): string {
    if (this.isMarkdown) {
      const upToNext = (start: number): string =>
        this.lines.slice(start, Math.min(...others.filter((line) => line > start)) - 1).join('\n');
      return [own, ...around, 0].map(upToNext).join('\n');
    }
    const taken = this.blockAt(own);
    const outside = (line: number): boolean =>
      !others.some(
        (other) =>
          !around.includes(other) && other <= line && line < other + this.blockAt(other).length,
      );
    const hooks = this.lines.flatMap((text, at) =>
      /^\s*(before|after)(Each)?\b/.test(text) && outside(at + 1) ? this.blockAt(at + 1) : [],
    );
    let code = [...taken, ...hooks].join('\n');
    const functions = new Map(
      this.lines.map((text, at) => [FUNCTION.exec(text)?.slice(1).join(''), at + 1]),
    );
    for (let isGrowing = true; isGrowing;) {
      isGrowing = false;
      for (const [name, line] of functions) {
        if (!name || !new RegExp(`(?<![\\w$.])${escapeRegExp(name)}(?![\\w$])`).test(code))
          continue;
        code += `\n${this.blockAt(line).join('\n')}`;
        isGrowing = functions.delete(name);
      }
    }
    return code;
  }

  private blockAt(line: number): string[] {
    const indent = this.lines[line - 1]?.search(/\S/) ?? 0;
    if (!this.blocks.has(line)) {
      let end = line;
      for (
        let text;
        (text = this.lines[end]) !== undefined && (ENDS.test(text) || text.search(/\S/) > indent);
      )
        end++;
      this.blocks.set(line, this.lines.slice(line - 1, end));
    }
    return this.blocks.get(line) as string[];
  }
}

/** For the test at a line: the lines outside any scenario up to there, and those of its own scenario. */
function codeInSpec(file: string): (line: number) => string {
  const statements = flattened(statementsOf(file));
  const blocks = statements.filter((one) => one.type === 'scenario' || one.type === 'define');
  const inner = new Set(flattened(blocks));
  return (line) =>
    [
      ...statements
        .filter((one) => !inner.has(one) && one.line <= line)
        .map(({ source }) => source),
      codeOf(blocks.filter((one) => one.line === line)),
    ].join('\n');
}

/** The code that each test runs, as far as its own file shows. */
export function codeOfTests(features: Described[]): Map<Test, string> {
  const code = new Map<Test, string>();
  for (const file of new Set(features.map((one) => one.file))) {
    // A form has no words for a helper.
    if (/\.json$/i.test(file)) continue;
    const plans = features.filter((one) => one.file === file).flatMap((one) => [...one.plans]);
    if (/\.spec$/i.test(file)) {
      const codeAt = codeInSpec(file);
      for (const [test, { lines }] of plans) code.set(test, codeAt(lines[0] ?? 0));
      continue;
    }
    const [source, starts] = [
      new TestCode(file),
      [...new Set(plans.flatMap(([, { lines }]) => lines))],
    ];
    for (const [test, { lines }] of plans) code.set(test, source.of(lines, starts));
  }
  return code;
}
