import type { Statement } from '../../formats/spec/tree';
import type { Files } from '../project/files';
import type { SpecFile } from '../project/spec-file';
import { definesFor } from './defines';
import type { Name } from './names-in';

export interface Occurrence {
  file: SpecFile;
  name: Name;
}

/** A define, a scenario, or what a file has outside those. */
type Part = Statement | SpecFile;

export const isParameterIn = (block: Statement | undefined, text: string): boolean =>
  block?.type === 'define' && block.parameters.some((parameter) => parameter.text === text);

export const givesValue = ({ is }: Name): boolean => is === 'remembered' || is === 'column';

const mayBeRemembered = (file: SpecFile, name: Name): boolean =>
  givesValue(name) ||
  (name.is.startsWith('value') &&
    name.keys.length === 0 &&
    !isParameterIn(name.block, name.text) &&
    !file.fixtures.has(name.text));

/** Knows which parts run which defines. All that run in one test share their remembered values. */
export class Memories {
  private readonly calls = new Map<Part, Set<Part>>();
  private readonly occurrences = new Map<Part, Occurrence[]>();

  constructor(
    private readonly around: SpecFile[],
    files: Files,
  ) {
    for (const file of around) {
      const defines = definesFor(file, files);
      for (const name of file.names) {
        const part = name.block ?? file;
        const called = name.is === 'call' && defines.get(name.text)?.statement;
        if (called) this.calls.set(part, (this.calls.get(part) ?? new Set<Part>()).add(called));
        if (mayBeRemembered(file, name) && !this.occurrences.get(part)?.push({ file, name }))
          this.occurrences.set(part, [{ file, name }]);
      }
    }
  }

  /** The names that are used or remembered wherever this block runs. */
  sharedWith(file: SpecFile, block: Statement | undefined): Occurrence[] {
    const parts = new Set<Part>(block?.type === 'define' ? [block] : [file, block ?? file]);
    for (const part of parts) for (const called of this.calls.get(part) ?? []) parts.add(called);
    return [...parts].flatMap((part) => this.occurrences.get(part) ?? []);
  }

  /** Each place that means the same value as this one. A scenario that has another of that name is left out. */
  sameAs({ file, name }: Occurrence): Occurrence[] {
    const tests = this.around.flatMap((one) =>
      [undefined, ...one.all.filter(({ type }) => /^(define|scenario)$/.test(type))].map((block) =>
        this.sharedWith(one, block).filter((other) => other.name.text === name.text),
      ),
    );
    const own = this.occurrences.get(name.block ?? file)?.filter((one) => one.name === name);
    const linked = new Set(own);
    for (let size = 0; size < linked.size;) {
      size = linked.size;
      for (const test of tests)
        if (test.some((one) => linked.has(one))) for (const one of test) linked.add(one);
    }
    const origins = [...linked].filter((one) => givesValue(one.name));
    const isValue = ({ file: its, name: { is, line, block } }: Occurrence): boolean =>
      is !== 'value or word' ||
      origins.some(
        ({ file: other, name: origin }) =>
          origin.is === 'column' || other !== its || origin.block !== block || origin.line < line,
      );
    const same = [...linked].filter(isValue);
    return same.some((one) => one.name === name) ? same : [];
  }
}
