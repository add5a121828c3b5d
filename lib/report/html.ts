import type { RunResults } from './results';

export const toHtml = (run: RunResults): string => JSON.stringify(run);
