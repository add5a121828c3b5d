import type { Part, Position, Reference, Statement } from '../../formats/spec/tree';

/** A word that gives something a name, or stands for such a thing. Its position is that of `text`. */
export interface Name extends Position {
  text: string;
  is:
    | 'define'
    | 'parameter'
    | 'remembered'
    | 'column'
    | 'fixture'
    /** After `do` or `result of`. */
    | 'call'
    /** A parameter, a remembered value, a column or a fixture. */
    | 'value'
    /** As `value` where there is one of that name. Otherwise it is a user, a host or a role. */
    | 'value or word'
    /** In quotes, where only a fixture is looked for. */
    | 'quoted fixture'
    | 'used path'
    | 'fixture path';
  /** What follows it after dots. */
  keys: string[];
  statement: Statement;
  /** The define or the scenario that it is in. */
  block?: Statement;
}

interface Source {
  statements: Statement[];
  fixtures: Set<string>;
  line(line: number): string;
}

type Add = (is: Name['is'], at: Position, written: string) => void;

const isReference = (value: object): value is Reference => 'quoted' in value && 'column' in value;

/** These hold words that stand for no value, or statements of their own. */
const NO_VALUES = /^(body|parameters|columns|projects|key)$/;

function addValues(value: unknown, isCss: boolean, source: Source, add: Add): void {
  if (typeof value !== 'object' || value === null) return;
  if (!isReference(value)) {
    const isCall = 'values' in value && 'name' in value;
    for (const [key, inner] of Object.entries(value)) {
      const isOwnName = key === 'name' && (isCall || 'what' in value);
      if (isOwnName)
        add(isCall ? 'call' : 'remembered', inner as Reference, (inner as Reference).text);
      if (isOwnName || NO_VALUES.test(key)) continue;
      const holdsCss = Array.isArray(value)
        ? isCss
        : /^(selector|masks)$/.test(key) ||
          (key === 'reference' && (value as Part).kind === 'selector');
      addValues(inner, holdsCss, source, add);
    }
    return;
  }
  const { text, quoted, line, column, joined } = value;
  // A cell is text without being in quotes.
  const opening = Number(/['"]/.test(source.line(line).charAt(column - 1)));
  const [, owner = ''] = /^([^.]+)(\.[\p{L}\p{N}_$-]+)+$/u.exec(text) ?? [];
  if (!quoted && !/^-?\d/.test(text)) add('value', value, text);
  if (quoted && !isCss && source.fixtures.has(owner))
    add('quoted fixture', { line, column: column + opening }, text);
  addValues(joined, isCss, source, add);
}

/** The words that the tree keeps without their positions. */
function addOwnWords(statement: Statement, add: Add): void {
  const { source, line, column } = statement;
  const at = (index: number): Position => ({ line, column: column + index });
  const [lead = '', quote] = /^\S+\s+(['"]?)/.exec(source) ?? [];
  const second = at(lead.length);
  switch (statement.type) {
    case 'define':
      add('define', second, statement.name);
      for (const parameter of statement.parameters) add('parameter', parameter, parameter.text);
      return;
    case 'examples':
      for (const { line: row, column: cell, text } of statement.columns)
        add('column', { line: row, column: cell }, text);
      return;
    case 'use':
      return add('used path', second, statement.path);
    case 'require':
      add('fixture path', second, statement.path);
      return add('fixture', at(source.length - statement.name.length), statement.name);
    case 'as':
      return quote ? undefined : add('value or word', second, statement.user);
    case 'visit': {
      const [word] =
        /^[\p{L}_$][\p{L}\p{M}\p{N}_$.-]*(?=['"]?\s*:$)/u.exec(source.slice(lead.length)) ?? [];
      if (word && !statement.value) add(quote ? 'quoted fixture' : 'value or word', second, word);
      return;
    }
  }
}

/** As in `the row with status`, which the parser takes for a role. */
function addRoleLikeValues({ source, line, column }: Statement, add: Add): void {
  for (const { 1: lead = '', 2: word, index } of source.matchAll(
    /'(?:\\.|[^'\\])*'|(\swith\s+)([a-z]+)(?![^\s:])/g,
  ))
    if (word) add('value or word', { line, column: column + index + lead.length }, word);
}

/** Every name in a file, in the order of its lines. */
export function namesIn(source: Source): Name[] {
  const names: Name[] = [];
  const visit = (statement: Statement, outer: Statement | undefined): void => {
    const block = /^(define|scenario)$/.test(statement.type) ? statement : outer;
    const first = names.length;
    const add: Add = (is, { line, column: given }, written) => {
      const [text = '', ...keys] = is.endsWith('path') ? [written] : written.split('.');
      // A column's name may be in quotes.
      const column = given + Number(is === 'column' && source.line(line)[given - 1] !== text[0]);
      const isKnown =
        is === 'value or word' && names.slice(first).some((name) => name.column === column);
      if (!isKnown) names.push({ is, text, keys, line, column, statement, block });
    };
    addOwnWords(statement, add);
    addValues(statement, false, source, add);
    if (statement.type !== 'query') addRoleLikeValues(statement, add);
    if ('body' in statement) for (const inner of statement.body) visit(inner, block);
  };
  for (const statement of source.statements) visit(statement, undefined);
  return names;
}

/** With its keys. */
export const lengthOf = ({ text, keys }: Name): number => [text, ...keys].join('.').length;

export const nameAt = (names: Name[], { line, column }: Position): Name | undefined =>
  names.find(
    (name) => name.line === line && name.column <= column && column <= name.column + lengthOf(name),
  );
