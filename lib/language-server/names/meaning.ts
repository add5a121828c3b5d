import { isRecord } from '../../base/shape';
import { usedFile } from '../../formats/spec/compilation';
import { fixtureFileOf } from '../project/env';
import type { OpenFile } from '../project/open-file';
import type { SpecFile } from '../project/spec-file';
import { definesFor, type Define } from './defines';
import type { Name } from './names-in';
import { givesValue, isParameterIn, Memories, type Occurrence } from './remembered';

/** What a name stands for. */
export type Meaning =
  | { is: 'define'; define: Define }
  | { is: 'helper' | 'parameter' | 'fixture' | 'remembered' }
  | { is: 'file'; path: string };

function pathOf(file: SpecFile, { is, text }: Name): string | undefined {
  if (is === 'used path') return usedFile(text, file.path);
  return is === 'fixture path' ? fixtureFileOf(file, text) : undefined;
}

/** In `visit shop.test:`, a fixture called `shop` is meant only if it has that key. */
function isHost({ file, env }: OpenFile, { statement, text, keys }: Name): boolean {
  if (statement.type !== 'visit' || statement.value) return false;
  if (!/^[a-z\d.-]+$/.test([text, ...keys].join('.'))) return keys.length === 0;
  const data = env.fixture(file, text);
  return keys.length === 0 || (isRecord(data) && !Object.hasOwn(data, keys[0] ?? ''));
}

export function meaningOf(open: OpenFile, name: Name): Meaning | undefined {
  const { file, files } = open;
  const { is, text, block } = name;
  if (is === 'used path' || is === 'fixture path') {
    const path = pathOf(file, name);
    return path ? { is: 'file', path } : undefined;
  }
  if (is === 'define' || is === 'call') {
    const define = definesFor(file, files).get(text);
    return define ? { is: 'define', define } : { is: 'helper' };
  }
  if (is === 'parameter' || (is.startsWith('value') && isParameterIn(block, text)))
    return { is: 'parameter' };
  if (!givesValue(name) && file.fixtures.has(text)) {
    const isWord = is === 'value or word' && name.statement.type !== 'visit';
    return isWord || isHost(open, name) ? undefined : { is: 'fixture' };
  }
  return is === 'quoted fixture' || name.keys.length > 0 ? undefined : { is: 'remembered' };
}

/** Each place in `around` that means what this name does, the one that gives it that name included. */
export function occurrencesOf(open: OpenFile, name: Name, around: SpecFile[]): Occurrence[] {
  const { file, files } = open;
  const meaning = meaningOf(open, name);
  const among = (its: SpecFile, test: (other: Name) => boolean): Occurrence[] =>
    its.names.filter(test).map((other) => ({ file: its, name: other }));
  const isNamesake = (other: Name): boolean => other.text === name.text;
  const isCall = (other: Name): boolean => isNamesake(other) && /^(define|call)$/.test(other.is);
  if (!meaning) return [];
  switch (meaning.is) {
    case 'file':
      return around.flatMap((its) => among(its, (other) => pathOf(its, other) === meaning.path));
    case 'define':
    case 'helper': {
      const wanted = meaning.is === 'define' ? meaning.define.statement : undefined;
      return around
        .filter((its) => definesFor(its, files).get(name.text)?.statement === wanted)
        .flatMap((its) => among(its, isCall));
    }
    case 'remembered':
      return new Memories(around, files).sameAs({ file, name });
    default:
      return among(
        file,
        (other) =>
          isNamesake(other) &&
          !isCall(other) &&
          (meaning.is === 'fixture' || other.block === name.block) &&
          meaningOf(open, other)?.is === meaning.is,
      );
  }
}

/** The `remember` lines and the columns that a value may come from, or only the one above it if there is one. */
export function originsOf(open: OpenFile, name: Name): Occurrence[] {
  const { file, files } = open;
  const originsIn = (around: SpecFile[]): Occurrence[] =>
    occurrencesOf(open, name, around).filter((one) => givesValue(one.name));
  const near = originsIn(files.withUsed(file));
  const above = near.findLast(
    (one) => one.file === file && one.name.block === name.block && one.name.line < name.line,
  );
  if (above) return [above];
  // A define may use what its caller has remembered.
  const isForCaller = near.length === 0 && name.block?.type === 'define' && name.is === 'value';
  return isForCaller ? originsIn(files.around(file)) : near;
}
