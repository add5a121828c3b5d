export interface ReportOptions {
  /** Each is `name` or `name=file`. */
  reporters: string[];
  reporterOptions: Record<string, string>;
}

export interface Choice {
  name: string;
  file?: string;
}

export const choicesIn = ({ reporters }: ReportOptions): Choice[] =>
  [...new Set(reporters)].map((choice) => {
    const [, name = choice, file] = /^([^=]+)=(.+)$/.exec(choice) ?? [];
    return { name, file };
  });

export const eventChoicesIn = (options: ReportOptions): Choice[] =>
  choicesIn(options).filter(({ name }) => name === 'events');

export const wantsEvents = (options: ReportOptions): boolean => eventChoicesIn(options).length > 0;

export const wantsHtml = (options: ReportOptions): boolean =>
  choicesIn(options).some(({ name }) => name === 'html');

/** Tells the readers of `--reporter events`, if there are any, what has stopped the run. */
export async function reportError(options: ReportOptions, error: unknown): Promise<void> {
  if (wantsEvents(options)) (await import('./events-reporter.js')).sendError(options, error);
}
