import { once } from 'node:events';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { Cron } from 'croner';
import { messageOf } from '../../base/message-of';
import { printable } from '../../base/text/printable';
import { UsageError } from '../../base/usage-error';
import { History } from '../../monitor/history';
import { Monitor } from '../../monitor/monitor';
import { clockIn, type Clock } from '../../monitor/pages/clock';
import type { Destinations } from '../../monitor/send-report';
import { assertProtected, serveStatus, type ServerOptions } from '../../monitor/status-server';
import { findGroups } from '../../runner/find-files';
import { asAddress, asCount, asList, asText, toggle, valued } from '../../options/flag';
import type { Values } from '../arguments';
import { defineCommand } from '../command';
import { ENV_FLAGS, PACE_FLAGS, TEST_FLAGS, toFlags, toTestPaths } from '../flags';
import { withRunner } from '../with-runner';

const USAGE = `specford monitor [paths] --cron '0 3 * * *'
       specford monitor [paths] --once

Runs features, .spec files and form scenarios on a schedule, and keeps their history.

Environment:
  SPECFORD_MONITOR_USER, SPECFORD_MONITOR_PASSWORD   Basic authentication for the status page
  SPECFORD_REPORT_SMTP, SPECFORD_REPORT_WEBHOOK      In place of the flags, for addresses with secrets`;

const FLAGS = {
  cron: valued('pattern', asText, { help: 'When to run' }),
  timezone: valued('zone', asText, {
    help: "Of the pattern and the pages (default: this machine's)",
  }),
  once: toggle('Run now, once, and exit'),
  db: valued('file', asText, { help: 'The history (default: specford-monitor.db)' }),
  keepDays: valued('n', asCount(1), { help: 'How long to keep runs (default: 90)' }),
  port: valued('n', asCount(0, 65535), { help: 'Serve the status page' }),
  host: valued('address', asText, { help: 'Where to serve it (default: 127.0.0.1)' }),
  reportTo: valued('address', asList, {
    help: 'Mail failures and recoveries here; may be repeated',
  }),
  reportFrom: valued('address', asText, { help: "The report's sender" }),
  reportSmtp: valued('url', asText, {
    help: 'The smtp:// or smtps:// server to send it through',
  }),
  reportWebhook: valued('url', asText, { help: 'Post the report here, as JSON' }),
  ...PACE_FLAGS,
  ...ENV_FLAGS,
  ...TEST_FLAGS,
};

function log(line: string, stream: 'stdout' | 'stderr' = 'stdout'): void {
  const time = new Date().toISOString().slice(0, 19);
  process[stream].write(`${time}Z ${printable(line).replaceAll('\n', '\n    ')}\n`);
}

function destinationsOf(values: Values<typeof FLAGS>): Destinations {
  const { SPECFORD_REPORT_SMTP, SPECFORD_REPORT_WEBHOOK } = process.env;
  const [to, smtpUrl = ''] = [values.reportTo, values.reportSmtp ?? SPECFORD_REPORT_SMTP];
  const webhook = values.reportWebhook ?? SPECFORD_REPORT_WEBHOOK;
  if (to && !(/^smtps?:\/\//.test(smtpUrl) && URL.canParse(smtpUrl))) {
    throw new UsageError(
      '--report-to needs a server to send through: give --report-smtp or SPECFORD_REPORT_SMTP, such as smtps://user:password@host.',
    );
  }
  if (!to && values.reportSmtp)
    throw new UsageError('--report-smtp needs someone to send to: give --report-to.');
  return {
    mail: to && { to, smtpUrl, from: values.reportFrom ?? `specford@${hostname()}` },
    webhook: webhook ? asAddress(webhook, '--report-webhook') : undefined,
  };
}

function serverOptionsOf({ port, host }: Values<typeof FLAGS>): ServerOptions | undefined {
  const { SPECFORD_MONITOR_USER: user, SPECFORD_MONITOR_PASSWORD: password } = process.env;
  if (port === undefined && host !== undefined) throw new UsageError('--host needs --port.');
  if (port === undefined) return undefined;
  if (!user !== !password)
    throw new UsageError(
      'Set both SPECFORD_MONITOR_USER and SPECFORD_MONITOR_PASSWORD, or neither.',
    );
  const options = {
    port,
    host: host ?? '127.0.0.1',
    credentials: user && password ? { user, password } : undefined,
  };
  assertProtected(options);
  return options;
}

function clockOf({ timezone }: Values<typeof FLAGS>): Clock {
  try {
    return clockIn(timezone);
  } catch {
    throw new UsageError(
      `--timezone "${timezone}" is not a time zone. Give one such as Europe/Berlin or UTC.`,
    );
  }
}

function scheduleOf({ cron, once: isOnce, timezone }: Values<typeof FLAGS>): Cron | undefined {
  if ((cron === undefined) === !isOnce)
    throw new UsageError(
      "specford monitor needs either --cron, such as --cron '0 3 * * *', or --once.",
    );
  if (cron === undefined) return undefined;
  try {
    const protect = (): void =>
      log('A run is due, but the last has not ended, so this one is left out.');
    const schedule = new Cron(cron, { timezone, protect });
    if (schedule.nextRun()) return schedule;
    throw new Error('it names no time in the future');
  } catch (error) {
    throw new UsageError(`--cron "${cron}" cannot be used: ${messageOf(error)}`);
  }
}

export const monitor = defineCommand(USAGE, FLAGS, async ({ values, paths, signal }) => {
  const [clock, schedule, serverOptions, destinations] = [
    clockOf(values),
    scheduleOf(values),
    serverOptionsOf(values),
    destinationsOf(values),
  ];
  const tests = toTestPaths(paths, values);
  // A wrong path should show now, and not at three in the morning.
  findGroups(process.cwd(), tests, (text) => process.stderr.write(`Warning: ${text}\n`));
  const history = new History(resolve(values.db ?? 'specford-monitor.db'));
  const flags = { ...toFlags(values), confirmsMail: serverOptions !== undefined };
  const checks = new Monitor(history, {
    withRunner: (use) =>
      withRunner({ tests, flags }, (runner, printer) => {
        printer.stdout = process.stdout;
        return use(runner);
      }),
    log,
    destinations,
    signal,
    keepDays: values.keepDays ?? 90,
  });
  const server =
    serverOptions &&
    (await serveStatus(serverOptions, {
      history,
      clock,
      nextRun: () => schedule?.nextRun() ?? null,
      confirm: (mark) => checks.confirm(mark),
      onError: (text) => process.stderr.write(`${text}\n`),
    }));
  if (server) log(`The status page is at ${server.url}`);
  try {
    if (!schedule)
      return { passed: 0, error: 2, failed: 1, interrupted: 1, running: 1 }[await checks.runOnce()];
    let running: Promise<unknown> = Promise.resolve();
    schedule.schedule(async () => {
      await (running = checks
        .runOnce()
        .catch((error: unknown) =>
          log(`The run could not be recorded: ${messageOf(error)}`, 'stderr'),
        ));
    });
    log(`The first run is at ${schedule.nextRun()?.toISOString()}.`);
    if (!signal.aborted) await once(signal, 'abort');
    schedule.stop();
    await running;
    return 0;
  } finally {
    server?.close();
    history.close();
  }
});
