import type { ExtensionEvent } from '../../protocol/extensions';

export type Announce = (event: ExtensionEvent) => void;

/** Commands that are carried out in place of the mapper. Giving nothing leaves one to the mapper. */
export type Supplement = Record<string, (params: never) => Promise<unknown> | undefined>;
