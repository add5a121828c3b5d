import type { Failure } from './messages';

export const describeNoBrowser = ({ reason, details }: Failure): string =>
  [`Could not get a browser: ${reason}.`, ...details].join('\n  ');
