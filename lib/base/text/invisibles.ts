/**
 * Characters with no width and no effect on how their neighbours look: direction marks, soft hyphens,
 * zero-width spaces and the like. A joiner counts only where there is nothing for it to join.
 */
const INVISIBLES =
  /[\u00ad\u061c\u180e\u200b\u200e\u200f\u202a-\u202e\u2060-\u2064\u2066-\u206f\ufeff]|\u034f|(?<![^\0-\u052f\u2000-\u206f])[\u200c\u200d]/g;

export const withoutInvisibles = (text: string): string => text.replace(INVISIBLES, '');
