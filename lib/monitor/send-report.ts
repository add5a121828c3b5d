import { messageOf } from '../base/message-of';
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
  const { rejected = [] } = await createTransport(url.href).sendMail({ from, to, subject, text });
  if (rejected.length > 0) throw new Error(`the server refused ${rejected.join(', ')}`);
}

async function post(report: RunReport, address: string): Promise<void> {
  const url = new URL(address);
  const credentials =
    url.username &&
    Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64');
  url.username = url.password = '';
  const response = await fetch(url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      ...(credentials && { authorization: `Basic ${credentials}` }),
    },
    body: JSON.stringify(report),
    // Following a redirect would turn this into a GET without the report, which might well succeed.
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT),
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`it answered ${response.status}`);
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
