import { dirname } from 'node:path';
import { globSync } from 'glob';
import type { CompletionItem, CompletionItemKind } from 'vscode-languageserver/node';
import { ROLES } from '../../base/text/roles';
import { KEY_NAMES } from '../../dsl/browser/keys';
import { nearestFixturesFolder } from '../../formats/spec/fixtures';
import { ROLE_WORDS } from '../../formats/spec/parsing/parse-target';
import type { Position } from '../../formats/spec/tree';
import { writePath, writeUsedPath } from '../../formats/spec/write-file';
import { commentOf, definesFor } from '../names/defines';
import { givesValue, Memories } from '../names/remembered';
import type { OpenFile } from '../project/open-file';
import { rangeOf } from '../ranges';
import { asCode, helpFor } from '../vocabulary';
import { previewOf, valueAt } from './fixture-data';
import { keywordsAfter, takesValue } from './next-words';

/** The protocol's numbers, in the order in which they are listed. */
const KINDS = {
  key: 5,
  value: 6,
  call: 3,
  file: 17,
  keyword: 14,
  role: 13,
} as const satisfies Record<string, CompletionItemKind>;

interface Offer {
  label: string;
  kind: keyof typeof KINDS;
  detail?: string;
  help?: string;
}

const offer = (kind: Offer['kind'], labels: Iterable<string>): Offer[] =>
  Array.from(new Set(labels), (label) => ({ label, kind }));

function calls({ file, files, env }: OpenFile, withDefines: boolean): Offer[] {
  const defines = withDefines ? [...definesFor(file, files).values()] : [];
  return [
    ...defines.map((define): Offer => {
      const { name: label, source: detail } = define.statement;
      const comment = commentOf(define);
      return { label, kind: 'call', detail, help: comment && asCode(comment, 'text') };
    }),
    ...env.helperNames.map((label): Offer => ({ label, kind: 'call', detail: 'helper' })),
  ];
}

function values({ file, files }: OpenFile, line: number): Offer[] {
  const block = file.pathTo(line).find(({ type }) => type === 'define' || type === 'scenario');
  const remembered = new Memories(files.withUsed(file), files)
    .sharedWith(file, block)
    .filter(({ name }) => givesValue(name))
    .filter(
      (one) =>
        one.name.is === 'column' ||
        one.file !== file ||
        one.name.block !== block ||
        one.name.line < line,
    )
    .map(({ name }) => name.text);
  const parameters = block?.type === 'define' ? block.parameters.map(({ text }) => text) : [];
  return offer('value', [...parameters, ...remembered, ...file.fixtures]);
}

function keys({ file, env }: OpenFile, [fixture = '', ...path]: string[]): Offer[] {
  const data = valueAt(env.fixture(file, fixture), path);
  return Object.entries(typeof data === 'object' ? (data ?? {}) : {})
    .filter(([key]) => /^[\p{L}\p{N}_$-]+$/u.test(key))
    .map(([label, value]) => ({ label, kind: 'key', detail: previewOf(label, value) }));
}

function usable({ file, files }: OpenFile): Offer[] {
  const paths = files
    .around(file)
    .filter((other) => other !== file && other.path.endsWith('.spec'))
    .filter(({ statements }) => statements.some(({ type }) => type === 'define'))
    .map(({ path }) => writeUsedPath(path, file.path));
  return offer('file', paths);
}

function fixtureFiles({ file }: OpenFile): Offer[] {
  const cwd = nearestFixturesFolder(dirname(file.path));
  const paths = cwd ? globSync('**/*.{json,js,ts}', { cwd, nodir: true }) : [];
  return offer(
    'file',
    paths.map((path) => writePath(path.replace(/\.\w+$/, ''))),
  );
}

function keywords({ file }: OpenFile, lead: string): Offer[] {
  return keywordsAfter(lead, file.fixtures).map((label) => ({
    label,
    kind: ROLE_WORDS.includes(label) ? 'role' : 'keyword',
    help: helpFor(label),
  }));
}

/** `lead` is the line up to the word that is being typed. */
function offersAfter(open: OpenFile, lead: string, line: number): Offer[] {
  const { file, env } = open;
  const [first = '', ...rest] = lead.trim().toLowerCase().split(/\s+/);
  const isSecond = rest.length === 0;
  if (first === 'use') return isSecond ? usable(open) : [];
  if (first === 'require') return isSecond ? fixtureFiles(open) : [];
  if (first === 'on' || (first === 'except' && !isSecond)) return offer('value', env.projects);
  if (first === 'as') {
    const named = file.all.flatMap((one) =>
      one.type === 'as' && one.line !== line ? one.user : [],
    );
    return isSecond ? offer('value', [...env.users, ...named]) : [];
  }
  if (first === 'visit') return isSecond || rest.at(-1) === '+' ? values(open, line) : [];
  if (/^(query|define|scenario|tags?|\|.*)$/.test(first)) return [];
  if ((first === 'do' && isSecond) || /^\s*remember\s.*\bresult\s+of\s+$/i.test(lead))
    return calls(open, first === 'do');
  return [...(takesValue(lead, file.fixtures) ? values(open, line) : []), ...keywords(open, lead)];
}

function offersInQuotes(lead: string): Offer[] {
  if (/\brole\s+'$/i.test(lead)) return offer('role', ROLES);
  return /\b(key|holding)\s+'(\w+\+)*$/i.test(lead) ? offer('keyword', KEY_NAMES) : [];
}

export function completionsAt(open: OpenFile, { line, column }: Position): CompletionItem[] {
  const typed = open.file.line(line).slice(0, column - 1);
  const bare = typed.replace(/'(\\.|[^'\\])*'/g, "''");
  const isInQuotes = bare.split("'").length % 2 === 0;
  if (/(^|\s)(--|\/\/)/.test(isInQuotes ? bare.slice(0, bare.lastIndexOf("'")) : bare)) return [];
  let word = (isInQuotes ? /[^\s'+]*$/ : /[^\s'|]*$/).exec(typed.slice(-200))?.[0] ?? '';
  const lead = typed.slice(0, typed.length - word.length);
  const path = word.split('.');
  const isKey = path.length > 1 && open.file.fixtures.has(path[0] ?? '');
  if (isKey) word = path.pop() ?? '';
  const offers = isKey
    ? keys(open, path)
    : isInQuotes
      ? offersInQuotes(lead)
      : offersAfter(open, lead, line);
  const range = rangeOf({ line, column: column - word.length }, word.length);
  return offers.map(({ label, kind, detail, help }) => ({
    label,
    kind: KINDS[kind],
    detail,
    documentation: help ? { kind: 'markdown', value: help } : undefined,
    sortText: `${Object.keys(KINDS).indexOf(kind)}${label}`,
    textEdit: { range, newText: label },
  }));
}
