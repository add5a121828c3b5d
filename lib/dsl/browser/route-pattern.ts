import { types } from 'node:util';
import { expand } from 'brace-expansion';
import { escapeRegExp } from '../../base/text/escape-regexp';
import { toText } from '../pattern';

/** `within` is any character of the part that a wildcard is in. */
function toSource(glob: string, within: string, withinSegment: string): string {
  const wildcards: Record<string, string | undefined> = {
    '/**/': `/(?:${within}*/)?`,
    '**': `${within}*`,
    '*': `${withinSegment}*`,
  };
  return glob
    .replace(/[^!-~]+/gu, encodeURIComponent)
    .split(/(\/\*\*\/|\*\*|\*)/)
    .map((part, at) => (at % 2 === 1 ? wildcards[part] : escapeRegExp(part)))
    .join('');
}

function sourceOf(glob: string): string {
  const [, path = '', query] = /^([^?]*)(?:\?(.*))?$/s.exec(glob) ?? [];
  const start = path.startsWith('/')
    ? '\\w+://[^/]*'
    : /^\w+:\/\//.test(path)
      ? ''
      : '(?:[^?#]*/)?';
  const isOrigin = /^\w+:\/\/[^/]*$/.test(path);
  const ending = query === undefined ? '(?:\\?.*)?' : `\\?${toSource(query, '.', '[^/]')}`;
  return `${start}${toSource(path, '[^?#]', '[^/?#]')}${isOrigin ? '/?' : ''}${ending}`;
}

/** @internal `*` stands for part of a path segment, `**` for any part of the path, and `{a,b}` for either. */
export function toRoutePattern(pattern: string | RegExp): { source: string; flags: string } {
  if (types.isRegExp(pattern))
    return { source: pattern.source, flags: pattern.flags.replace(/[gy]/g, '') };
  const glob = toText(pattern, "A route's pattern").replace(/^\*$/, '**');
  // Braces may also be the address's own, as they are in a query that holds JSON.
  const globs = new Set([glob, ...(glob.includes('{') ? expand(glob) : [])]);
  return { source: `^(?:${[...globs].map(sourceOf).join('|')})(?:#.*)?$`, flags: '' };
}
