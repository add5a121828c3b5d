import type { Comment, Parameter } from '../model';
import { unindent } from '../unindent';

const NOTES: Record<string, string | undefined> = {
  deprecated: 'Deprecated',
  see: 'See',
  throw: 'Throws',
  throws: 'Throws',
  note: 'Note',
  since: 'Since',
  todo: 'To do',
  author: 'Author',
};

const oneParagraph = (text: string): string => text.replace(/\s*\n\s*/g, ' ').trim();

/** Takes a type in braces or, as Codo writes it, in brackets from the start of a text. */
function takeType(text: string, takesBrackets: boolean): [type: string | undefined, rest: string] {
  const [open, close] = text.startsWith('[') && takesBrackets ? '[]' : '{}';
  if (!text.startsWith(open as string) || text.startsWith('{@')) return [undefined, text];
  for (let [at, depth] = [0, 0]; at < text.length; at++) {
    depth += text[at] === open ? 1 : text[at] === close ? -1 : 0;
    if (depth === 0) return [text.slice(1, at), text.slice(at + 1).trim()];
  }
  return [undefined, text];
}

/** In JSDoc, brackets make a name optional. In Codo they hold the type, before the name or after it. */
function parseParameter(text: string, isCoffee: boolean, names: string[], prefix = ''): Parameter {
  const bracketed = /^\[([\w$]+)[=.\]]/.exec(text)?.[1];
  const [before, rest] = takeType(text, isCoffee && !names.includes(bracketed ?? ''));
  const [, optional, initial, plain, tail = ''] =
    /^(?:\[([^\]=]+)(?:=(.*?))?\](?!\])|(\S*))\s*(.*)$/s.exec(rest) ?? [];
  const [after, description] = before || !isCoffee ? [undefined, tail] : takeType(tail, true);
  return {
    name: prefix + (optional ?? plain ?? '').replace(/^[:@]|^\.{3}|\.{3}$|[:,]$/g, ''),
    type: before ?? after,
    default: initial,
    isOptional: !!optional || undefined,
    description: oneParagraph(description.replace(/^-\s+/, '')) || undefined,
  };
}

function parseExample(body: string, isCoffee: boolean): Comment['examples'][number] {
  const [first = '', ...rest] = body.split('\n');
  const caption = /<caption>(.*)<\/caption>/.exec(first)?.[1];
  const fenced = /^([^]*?)^\s*```.*\n([^]*?)^\s*```/m.exec(body);
  if (fenced)
    return {
      title: oneParagraph(caption ?? fenced[1] ?? '') || undefined,
      code: unindent((fenced[2] ?? '').split('\n')),
    };
  const code = unindent(rest);
  const isTitle =
    caption !== undefined || (isCoffee ? code !== '' : code !== '' && !/[(=;{]/.test(first));
  return isTitle
    ? { title: (caption ?? first).trim() || undefined, code }
    : {
        code: [first.trim(), first.trim() ? rest.join('\n').trimEnd() : code]
          .filter(Boolean)
          .join('\n'),
      };
}

function readTag(
  comment: Comment,
  tag: string,
  body: string,
  isCoffee: boolean,
  names: string[],
): void {
  const text = body.trim();
  if (/^(param|arg|argument)$/.test(tag))
    comment.parameters.push(parseParameter(text, isCoffee, names));
  else if (tag === 'option') {
    const [, owner = '', rest = ''] = /^(\S+)\s*(.*)$/s.exec(text) ?? [];
    comment.parameters.push(parseParameter(rest, true, [], `${owner}.`));
  } else if (/^returns?$/.test(tag)) {
    const [type, description] = takeType(text, isCoffee);
    comment.returns = {
      type,
      description: oneParagraph(description.replace(/^-\s+/, '')) || undefined,
    };
  } else if (tag === 'example') comment.examples.push(parseExample(body, isCoffee));
  else if (
    /^(private|internal|hidden|ignore|nodoc)$/.test(tag) ||
    (/^(api|access)$/.test(tag) && text === 'private')
  )
    comment.isPrivate = true;
  else if (/^(remarks|desc|description|summary)$/.test(tag)) comment.description += `\n\n${text}`;
  else if (Object.hasOwn(NOTES, tag)) {
    const linked = tag === 'see' ? text.replace(/^([#.]?[\w$]+)(?=\s|$)/, '{@link $1}') : text;
    comment.notes.push({ label: NOTES[tag] as string, text: oneParagraph(linked) });
  }
}

/** TomDoc's `name - meaning` lines, under which an indented `:key - meaning` or `key: meaning` is an option. */
function readArguments(lines: string[]): Parameter[] {
  const parameters: Parameter[] = [];
  let owner = '';
  for (const line of lines) {
    const [, indent, name, meaning = ''] =
      /^(\s*)(?:\* )?`?(:?[\w$.]+)`?(?:\s+-|(?<=^\s+\w+):)\s+(.*)$/.exec(line) ?? [];
    const last = parameters.at(-1);
    if (!name) {
      if (last) last.description += ` ${line.trim()}`;
      continue;
    }
    const plain = name.replace(/^:|\.{3}$/g, '');
    const isOption = !!owner && (!!indent || name.startsWith(':'));
    if (!isOption) owner = plain;
    parameters.push({ name: isOption ? `${owner}.${plain}` : plain, description: meaning });
  }
  return parameters.map((one) => ({
    ...one,
    type: /\{([A-Z]\w*)\}/.exec(one.description ?? '')?.[1],
    default: /\(default:\s*(.*)\)\.?$/.exec(one.description ?? '')?.[1],
  }));
}

/** Takes TomDoc's parts out of a description. */
function readTomDoc(comment: Comment, names: string[]): void {
  const status = /^(Public|Essential|Extended|Internal|Private|Deprecated):\s*/.exec(
    comment.description,
  );
  comment.isPrivate ||= /^(Internal|Private)/.test(status?.[1] ?? '');
  if (status?.[1] === 'Deprecated') comment.notes.push({ label: 'Deprecated', text: '' });
  const prose: string[] = [];
  let isInExamples = false;
  // Writers leave the blank line out in front of these.
  const text = comment.description
    .slice(status?.[0].length)
    .replace(
      /(?<=\S)\n(?=Returns\b|Examples?:?\n|([\w$]+) +- )/g,
      (end, name: string | undefined, at: number, all: string) =>
        name && (!names.includes(name) || /^[\w$]+ +- /m.test(all.slice(0, at))) ? end : '\n\n',
    );
  for (const paragraph of text.split(/\n\s*\n/)) {
    const lines = paragraph.split('\n');
    const isHeading = /^(#+ )?Examples?:?$/.test(lines[0] ?? '');
    isInExamples = isHeading || (isInExamples && /^(\s|```)/.test(paragraph));
    const code = unindent(lines.slice(isHeading ? 1 : 0).filter((line) => !/^\s*```/.test(line)));
    const name = /^(?:\* )?`?([\w$]+)(?:\.{3})?`?\s+-\s/.exec(paragraph)?.[1];
    if (isInExamples) comment.examples.push(...(code ? [{ code }] : []));
    else if (name && (prose.length > 0 || names.includes(name)))
      comment.parameters.push(...readArguments(lines));
    else if (/^Returns\b/.test(paragraph) && prose.length > 0) {
      const description = oneParagraph(paragraph.replace(/^Returns:?\s*/, ''));
      comment.returns ??= { type: /\{([A-Z]\w*)\}/.exec(description)?.[1], description };
    } else if (/^(Raises|Throws)\b/.test(paragraph) && prose.length > 0)
      comment.notes.push({ label: 'Throws', text: oneParagraph(paragraph.replace(/^\w+\s*/, '')) });
    else prose.push(paragraph);
  }
  comment.description = prose.join('\n\n');
}

/** Reads TSDoc and JSDoc, and in CoffeeScript also Codo and TomDoc. `names` are those of the parameters. */
export function parseComment(text: string, isCoffee: boolean, names: string[]): Comment {
  const comment: Comment = {
    description: '',
    parameters: [],
    examples: [],
    notes: [],
    isPrivate: false,
  };
  const parts: string[] = [''];
  let isFenced = false;
  // In CoffeeScript, an indented @ is an example's code. On one line, tags follow each other.
  const lines = text.includes('\n')
    ? text.split('\n')
    : text.split(/\s+(?=@(?:param|returns?|example|private|internal|deprecated|see)\b)/);
  for (const line of lines) {
    if (/^\s*```/.test(line)) isFenced = !isFenced;
    if (!isFenced && (isCoffee ? /^@[a-z]+(\s|$)/ : /^\s*@[a-z]+(\s|$)/i).test(line))
      parts.push(line.trimStart());
    else parts.push(`${parts.pop()}\n${line}`);
  }
  comment.description = (parts.shift() ?? '').trim();
  if (isCoffee) readTomDoc(comment, names);
  for (const part of parts) {
    const [, tag = '', body = ''] = /^@(\w+) ?(.*)$/s.exec(part) ?? [];
    readTag(comment, tag.toLowerCase(), body, isCoffee, names);
  }
  return { ...comment, description: comment.description.trim() };
}
