import { randomBytes } from 'node:crypto';
import { now } from '../base/clock';
import { messageOf } from '../base/message-of';
import { assertShape, milliseconds, record, shape } from '../base/shape';
import { formatDuration } from '../base/text/format-duration';
import type { MailMessage, MailPosition } from '../mail/message';
import { RunningTest } from './calls/running-test';
import { waitForIdle } from './calls/wait-for-idle';
import { routing } from './calls/routing';
import { host } from './host';
import { describePattern, toPattern, type TextMatch } from './pattern';
import { warn } from './warn';

export interface MailFilter {
  /** A whole address, in any letter case. */
  to?: TextMatch;
  from?: TextMatch;
  /** Part of the subject. */
  subject?: TextMatch;
  /** Part of the text, or of the HTML's text. */
  text?: TextMatch;
}

/** The mail that the app sends. Needs `config.mail`. */
export interface Inbox {
  /**
   * Blocks until a matching message has arrived since the test began. `for` defaults to `config.wait`.
   * @example
   * const { links } = context.inbox.waitFor({ to: address, subject: 'Confirm' });
   * browser.visit(links[0]);
   */
  waitFor(filter?: MailFilter, options?: { for?: number }): MailMessage;
  /**
   * Fails if a matching message has arrived since the test began. Mail is often sent from a queue, so it watches for
   * the whole of `for`, which defaults to `config.wait`.
   * @example context.inbox.expectNone({ to: address, subject: 'Invoice' });
   */
  expectNone(filter?: MailFilter, options?: { for?: number }): void;
  /**
   * The address of a link in a message: the one with this in its words or its address, the one at this index, or
   * the only one. It throws if several fit.
   * @example browser.visit(context.inbox.linkIn(message, 'Confirm'));
   */
  linkIn(message: MailMessage, which?: string | number): string;
  /** An address that reaches this inbox, and that no other test has. */
  address(): string;
}

const anyValue = shape('text', () => true);
const FILTER = record({ to: anyValue, from: anyValue, subject: anyValue, text: anyValue });

let start: MailPosition & { isShared?: boolean } = { index: 0, at: 0, isRough: false };

/** @internal Mail that has come so far will match no wait from now on. */
export function ignoreEarlierMail(): void {
  if (host.settings.mail) start = host.askAndBlock({ about: 'mailPosition' }) as typeof start;
}

function mailConfig(): NonNullable<typeof host.settings.mail> {
  if (host.settings.mail) return host.settings.mail;
  throw new Error('There is no inbox. Set config.mail to { smtp: { port } } or { imap: { … } }.');
}

/** @internal As `ignoreEarlierMail`, and gives the function that lets that mail match again. */
export function ownMailFromNow(): () => void {
  const earlier = start;
  ignoreEarlierMail();
  return () => void (start = earlier);
}

function askInbox(
  about: 'mail' | 'noMail',
  filter: MailFilter,
  options: { for?: number },
): unknown {
  const running = RunningTest.require();
  mailConfig();
  host.audit?.noteAssertion();
  assertShape(filter, FILTER, 'filter');
  assertShape(options, record({ for: milliseconds }), 'options');
  // A key that is there but undefined is a mistake, and must not match everything.
  const patterns = Object.entries(filter).map(
    ([key, value]) => [key, toPattern(value, `filter.${key}`)] as const,
  );
  const denies = about === 'noMail';
  const what = `${denies ? 'no' : 'a'} message${patterns.length > 0 ? ` with ${patterns.map(([key, pattern]) => `${key} ${describePattern(pattern)}`).join(' and ')}` : ''}`;
  if (start.isShared && !('to' in filter)) {
    warn(
      'other files are running, and their mail could meet this wait. Give it a "to", or give its feature { alone: true }.',
      new Error(),
    );
  }
  const startedAt = now();
  // With no wait of its own, or to deny, it looks when the pages have had their answers.
  if (options.for === 0 || denies) waitForIdle(running);
  const wanted = options.for ?? host.settings.wait;
  const time = Math.max(0, Math.min(wanted, running.deadline - now()));
  let failed = true;
  try {
    // The request that sends the mail may be waiting for a route's handler.
    const answer = host.askAndBlock(
      { about, query: Object.fromEntries(patterns), position: start, time },
      routing.isInUse ? () => host.bridge.serveRoutes() : undefined,
    );
    if (denies && time < wanted)
      throw new Error(
        `the test ran out of time before it had watched for ${formatDuration(wanted)}.`,
      );
    failed = false;
    return answer;
  } catch (error) {
    throw new Error(`Expected ${what}: ${messageOf(error)}`, { cause: error });
  } finally {
    const step = {
      user: 'inbox',
      title: `${denies ? 'expect' : 'wait for'} ${what}`,
      startedAt,
      duration: now() - startedAt,
      failed,
      origin: new Error(),
    };
    if (host.settings.steps !== 'none') running.addStep(step);
  }
}

/** @internal */
export const inbox: Inbox = {
  waitFor: (filter = {}, options = {}) => askInbox('mail', filter, options) as MailMessage,
  expectNone: (filter = {}, options = {}) => void askInbox('noMail', filter, options),
  linkIn: (message, which) =>
    (require('./mail-link') as typeof import('./mail-link')).linkIn(message, which),
  address() {
    const config = mailConfig();
    const own =
      'imap' in config
        ? config.imap.user.includes('@')
          ? config.imap.user
          : `${config.imap.user}@${config.imap.host}`
        : 'inbox@example.test';
    return (config.address ?? own).replace(/@(?=[^@]*$)/, `+${randomBytes(6).toString('hex')}@`);
  },
};
