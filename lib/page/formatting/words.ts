import { normalizeSpace } from '../../base/text/normalize-space';
import { folded } from './folded';

/** "My first post, part 2" becomes "my-first-post-part-2". Every word stays apart. */
function isSlugOf(wanted: string, actual: string): boolean {
  const words = wanted.split(/[\s\p{Pd}_:/()]+|[.,](?:\s+|$)/u).filter(Boolean);
  return (
    /^[\p{L}\p{N}].* /u.test(wanted) && ['-', '_'].some((joint) => words.join(joint) === actual)
  );
}

/** Whether `actual` has the same words and the same punctuation as `wanted`. */
export function areSameWords(wanted: string, actual: string): boolean {
  const [given, held] = [wanted, actual].map((text) => normalizeSpace(folded(text))) as [
    string,
    string,
  ];
  const closeUp = (text: string): string => text.replace(/ ?([,;:]) ?(?!\d)/g, '$1');
  const unprefixed = held.replace(/^(\p{L}+[:/#-]+|[#@])/u, '');
  return [held, unprefixed].some(
    (text) => closeUp(text) === closeUp(given) || isSlugOf(given, text),
  );
}

export const isAddress = (text: string): boolean =>
  /^\s*([^\s@]+@[^\s@]+|[a-z][a-z\d+.-]*:\/\/\S+|([\p{L}\d-]+\.)+\p{L}{2,}([:/]\S*)?)\s*$/iu.test(
    text,
  );

/** Every character of a mailbox or a URL counts, and after the host so does its case. */
export function isSameAddress(wanted: string, actual: string): boolean {
  const partsOf = (address: string): (string | undefined)[] => {
    const [, scheme, host = '', path = ''] =
      /^([a-z][a-z\d+.-]*:\/\/)?([^/]*)(.*)$/is.exec(address.trim().normalize()) ?? [];
    return [scheme?.toLowerCase(), host.toLowerCase() + (path === '/' ? '' : path)];
  };
  const [[scheme, given], [heldScheme, held]] = [partsOf(wanted), partsOf(actual)];
  return given === held && (!scheme || scheme === heldScheme);
}
