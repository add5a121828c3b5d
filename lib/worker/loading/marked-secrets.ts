import { Secrets } from '../../report/secrets';
import { notify } from '../notify';

let marked: string[] = [];

export function secret(text: unknown): string {
  if (typeof text !== 'string') {
    const advice = text === undefined ? ' Is its environment variable set?' : '';
    throw new TypeError(
      `secret() takes a string, not ${text === null ? text : typeof text}.${advice}`,
    );
  }
  marked.push(text);
  notify({ is: 'secret', secret: text });
  return text;
}

export function forgetMarkedSecrets(): void {
  marked = [];
}

/** Titles must be the same in every run and worker, so only what was marked as the files loaded is masked in them. */
export function maskForTitles(): (title: string) => string {
  if (marked.length === 0) return (title) => title;
  const secrets = new Secrets();
  for (const text of marked) secrets.add(text);
  return (title) => secrets.maskKnown(title);
}
