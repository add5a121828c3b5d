import { digest } from './text/digest';

/** The longest that `--shake` holds a request back, in milliseconds. */
export const LONGEST_SHAKE = 1000;

/** Stands for a delayed request wherever its address, which may hold a password, is masked. */
export const delayKey = (request: string): string => digest(request, 16);
