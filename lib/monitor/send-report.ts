import { isLoopback } from '../base/loopback';
import { messageOf } from '../base/message-of';
import { statusOf } from '../base/proxy';
import type { RunReport } from './run-report';

export interface Destinations {
  mail?: { smtpUrl: string; to: string[]; from: string };
  webhook?: string;
}

const TIMEOUT = 20_000;

async function mail(
  { subject, text }: RunReport,
  { smtpUrl, to, from }: NonNullable<Destinations['mail']>,
): Promise<void> {
  const { createTransport } = await import('nodemailer');
  const url = new URL(smtpUrl);
  for (const limit of ['connectionTimeout', 'greetingTimeout', 'socketTimeout']) {
    if (!url.searchParams.has(limit)) url.searchParams.set(limit, String(TIMEOUT));
  }
  // The password never crosses a network in the clear, unless the address itself says that it may.
  const signsIn = !!url.username || url.searchParams.has('auth.user');
  if (signsIn && !isLoopback(url.hostname) && !url.searchParams.has('requireTLS'))
    url.searchParams.set('requireTLS', 'true');
  const { rejected = [] } = await createTransport(url.href).sendMail({ from, to, subject, text });
  if (rejected.length > 0) throw new Error(`the server refused ${rejected.join(', ')}`);
}

async function post(report: RunReport, address: string): Promise<void> {
  const url = new URL(address);
  const credentials =
    url.username &&
    Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64');
  url.username = url.password = '';
  // Following a redirect would turn this into a GET without the report, which might well succeed.
  const status = await statusOf(url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      ...(credentials && { authorization: `Basic ${credentials}` }),
    },
    body: JSON.stringify(report),
    timeout: TIMEOUT,
  });
  if (status < 200 || status > 299) throw new Error(`it answered ${status}`);
}

/** Tries every destination, and gives what went wrong. Addresses can hold secrets, so only hosts are named. */
export async function sendReport(
  report: RunReport,
  { mail: byMail, webhook }: Destinations,
): Promise<string[]> {
  const problemOf = (way: string, address: string, sending: Promise<void>): Promise<string[]> =>
    sending.then(
      () => [],
      (error: Error) => [`${way} ${new URL(address).host}: ${messageOf(error.cause ?? error)}`],
    );
  const problems = await Promise.all([
    byMail ? problemOf('mail through', byMail.smtpUrl, mail(report, byMail)) : [],
    webhook ? problemOf('webhook at', webhook, post(report, webhook)) : [],
  ]);
  return problems.flat();
}
