import type * as Yaml from 'yaml';
import { messageOf } from '../../base/message-of';
import type { Diagnostic } from '../spec/tree';

const FENCED = /^(\s*---[ \t]*\n)([^]*?)^(?:---|\.\.\.)[ \t]*(?:\n|$)/m;
const TAGS_ENTRY = /^tags[ \t]*:.*\n(?:(?:[ \t#\]-].*)?\n)*/m;

export interface FrontMatter {
  /** The document, with the front matter's lines left blank. CommonMark would take them for a heading. */
  text: string;
  tags: string[];
  diagnostics: Diagnostic[];
}

const yaml = (): typeof Yaml => require('yaml') as typeof Yaml;

/** Every value is text, so that `007` and `no` stay as they are written. */
function parse(source: string): Yaml.Document.Parsed {
  return yaml().parseDocument(source, { schema: 'failsafe', prettyErrors: false, merge: true });
}

/** A document may also begin with a rule, and have another further down. */
function isFrontMatter(content: string, { errors, contents }: Yaml.Document.Parsed): boolean {
  if (/^(```|~~~)/m.test(content)) return false;
  if (errors.length === 0) return yaml().isMap(contents);
  return /^(?:[ \t]*(?:#.*)?\n)*(?:[\w-]+|\w[\w -]*(?=:[^]*^tags:)):/m.exec(content)?.index === 0;
}

function tagsIn(value: unknown): string[] | undefined {
  if (value === undefined || value === null) return [];
  if (typeof value === 'string') return value.split(/[\s,]+/).filter(Boolean);
  const isWord = (tag: unknown): tag is string => typeof tag === 'string' && /^[^\s,]+$/.test(tag);
  return Array.isArray(value) && value.every(isWord) ? value : undefined;
}

export function readFrontMatter(source: string): FrontMatter {
  const match = FENCED.exec(source);
  const [whole = '', opening = '', content = ''] = match?.index === 0 ? match : [];
  const all = content.trim() ? parse(content) : undefined;
  if (!all || !isFrontMatter(content, all)) return { text: source, tags: [], diagnostics: [] };
  const text = whole.replace(/.+/g, '') + source.slice(whole.length);
  const entry = TAGS_ENTRY.exec(content);
  const failWith = (message: string, offset: number): FrontMatter => {
    const before = source.slice(0, opening.length + offset).split('\n');
    const place = { line: before.length, column: (before.at(-1)?.length ?? 0) + 1 };
    return { text, tags: [], diagnostics: [{ ...place, message }] };
  };
  // The other keys are for other tools, and so are their mistakes.
  const isRepeated = (content.match(/^tags[ \t]*:/gm)?.length ?? 0) > 1;
  const isOwnEntry = all.errors.length > 0 && !!entry && !isRepeated;
  if (all.errors.length > 0 && !/^\W*tags\W*:/m.test(content))
    return { text, tags: [], diagnostics: [] };
  const document = isOwnEntry ? parse(entry[0]) : all;
  const [error] = document.errors;
  const start = entry?.index ?? 0;
  if (error)
    return failWith(
      `The front matter is not valid YAML: ${error.message}.`,
      isOwnEntry ? start : error.pos[0],
    );
  let tags: string[] | undefined;
  try {
    tags = tagsIn((document.toJS() as { tags?: unknown }).tags);
  } catch (unresolved) {
    return failWith(`The front matter is not valid YAML: ${messageOf(unresolved)}.`, start);
  }
  if (tags) return { text, tags, diagnostics: [] };
  return failWith(
    'Tags are a list of words without spaces or commas, as in tags: [smoke, slow].',
    start,
  );
}
