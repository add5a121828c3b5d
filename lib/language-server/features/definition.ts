import { existsSync } from 'node:fs';
import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import type { Range } from 'vscode-languageserver/node';
import { readText } from '../../base/files/read-text';
import type { Position } from '../../formats/spec/tree';
import { meaningOf, occurrencesOf, originsOf } from '../names/meaning';
import { nameAt, type Name } from '../names/names-in';
import type { Occurrence } from '../names/remembered';
import { fixtureFileOf } from '../project/env';
import type { OpenFile } from '../project/open-file';
import { rangeOf } from '../ranges';

export interface Place {
  path: string;
  range: Range;
}

const placeOfName = ({ file, name }: Occurrence): Place => ({
  path: file.path,
  range: rangeOf(name, name.text.length),
});

const startOf = (path: string, line = 1): Place => ({
  path,
  range: rangeOf({ line, column: 1 }, 0),
});

function placeOfKey(path: string, keys: string[]): Place {
  const text = path.endsWith('.json') ? readText(path) : '';
  const root = parseTree(text);
  const steps = keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
  const value = root && (findNodeAtLocation(root, keys) ?? findNodeAtLocation(root, steps));
  const { offset = 0 } = (value?.parent?.type === 'property' ? value.parent : value) ?? {};
  const before = text.slice(0, offset).split('\n');
  const column = (before.at(-1)?.length ?? 0) + 1;
  return { path, range: rangeOf({ line: before.length, column }, 0) };
}

/** A key leads into the fixture's file, and the name in front of it to its `require` line. */
function inFixture(open: OpenFile, name: Name, { column }: Position): Place[] {
  const own = occurrencesOf(open, name, []).find((one) => one.name.is === 'fixture');
  const statement = own?.name.statement;
  const path = statement?.type === 'require' && fixtureFileOf(open.file, statement.path);
  const written = [name.text, ...name.keys].join('.').slice(0, column - name.column);
  const keys = name.keys.slice(0, written.split('.').length - 1);
  if (path && (keys.length > 0 || name.is === 'fixture')) return [placeOfKey(path, keys)];
  return own ? [placeOfName(own)] : [];
}

export function definitionAt(open: OpenFile, position: Position): Place[] {
  const { file, files, env } = open;
  const name = nameAt(file.names, position);
  const meaning = name && meaningOf(open, name);
  if (!name || !meaning) return [];
  switch (meaning.is) {
    case 'file':
      return existsSync(meaning.path) || files.get(meaning.path) ? [startOf(meaning.path)] : [];
    case 'helper': {
      const helper = env.helper(name.text);
      return helper ? [startOf(helper.file, helper.line)] : [];
    }
    case 'fixture':
      return inFixture(open, name, position);
    case 'remembered':
      return originsOf(open, name).map(placeOfName);
    default:
      return occurrencesOf(open, name, files.withUsed(file))
        .filter((one) => one.name.is === meaning.is)
        .map(placeOfName);
  }
}

export function referencesAt(open: OpenFile, position: Position, withOwn: boolean): Place[] {
  const name = nameAt(open.file.names, position);
  return (name ? occurrencesOf(open, name, open.files.around(open.file)) : [])
    .filter((one) => withOwn || !/^(define|parameter|remembered|column|fixture)$/.test(one.name.is))
    .map(placeOfName);
}
