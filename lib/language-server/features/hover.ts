import type { Hover } from 'vscode-languageserver/node';
import { displayPath } from '../../base/files/display-path';
import type { Position } from '../../formats/spec/tree';
import { commentOf } from '../names/defines';
import { meaningOf, originsOf } from '../names/meaning';
import { lengthOf, nameAt, type Name } from '../names/names-in';
import type { OpenFile } from '../project/open-file';
import { rangeOf } from '../ranges';
import { asCode, helpFor, spellingOf } from '../vocabulary';
import { previewOf, valueAt } from './fixture-data';
import { isSureName, wordsOf } from './words-of';

const withComment = (code: string, comment: string): string =>
  [asCode(code), comment && asCode(comment, 'text')].filter(Boolean).join('\n\n');

function describe(open: OpenFile, name: Name): string | undefined {
  const { file, env } = open;
  const { text, keys, block } = name;
  const meaning = meaningOf(open, name);
  switch (meaning?.is) {
    case 'define':
      return withComment(meaning.define.statement.source, commentOf(meaning.define));
    case 'helper': {
      const helper = env.helper(text);
      return helper && withComment(['do', text, ...helper.parameters].join(' '), helper.comment);
    }
    case 'file':
      return asCode(displayPath(meaning.path), 'text');
    case 'parameter':
      return `A value that each do line gives.\n\n${asCode(block?.source ?? '')}`;
    case 'fixture': {
      const value = valueAt(env.fixture(file, text), keys);
      return value === undefined ? undefined : asCode(previewOf(keys.at(-1) ?? '', value), 'json');
    }
    case 'remembered': {
      const lines = originsOf(open, name).map(({ name: origin }) =>
        origin.is === 'column'
          ? `-- A column of the examples at line ${origin.line}`
          : origin.statement.source,
      );
      return lines.length > 0 ? asCode(lines.join('\n')) : undefined;
    }
    default:
      return text === 'env'
        ? 'An environment variable, which is read as the line runs.'
        : undefined;
  }
}

export function hoverAt(open: OpenFile, position: Position): Hover | undefined {
  const { line, column } = position;
  const names = open.file.names.filter((name) => name.line === line);
  const name = nameAt(names, position);
  const described = name && describe(open, name);
  if (described)
    return {
      contents: { kind: 'markdown', value: described },
      range: rangeOf(name, lengthOf(name)),
    };
  const word = wordsOf(open.file.line(line), line, names.filter(isSureName)).find(
    (one) => one.is === 'keyword' && one.column <= column && column <= one.column + one.text.length,
  );
  const help = word && helpFor(spellingOf(word.text.split(/\s/)[0] ?? '') ?? '');
  return help
    ? { contents: { kind: 'markdown', value: help }, range: rangeOf(word, word.text.length) }
    : undefined;
}
