import { lookup } from 'mrmime';

/** The media type that a file's extension stands for. */
export const mediaTypeOf = (path: string): string | undefined => lookup(path);
