import { NonRetryableError } from './answer';

/** The members of `document` that the page code uses. */
export const MEMBERS =
  `activeElement addEventListener baseURI body createElement createElementNS createRange
  createTreeWalker doctype documentElement documentURI elementFromPoint elementsFromPoint evaluate
  execCommand fonts getElementById getElementsByTagName head querySelector querySelectorAll readyState
  referrer title`.split(/\s+/);

/** In some browsers `<img name="body">` hides `document.body` from this realm too, which would then misread the page. */
export function refuseHiddenMembers(): void {
  const name = MEMBERS.find(
    (member) =>
      Object.hasOwn(document, member) && typeof Reflect.get(document, member) === 'object',
  );
  if (name)
    throw new NonRetryableError(
      `an element named "${name}" hides document.${name}, so this browser cannot read the page`,
    );
}
