import { dirname, resolve } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import { escapeRegExp } from '../../base/text/escape-regexp';
import { LONGEST_SHAKE } from '../../base/longest-shake';
import { isLoopback } from '../../base/loopback';
import { nearest } from '../../base/text/nearest';
import { readText } from '../../base/files/read-text';
import { isRecord, mismatches, type Mismatch } from '../../base/shape';
import { UsageError } from '../../base/usage-error';
import type { Config, ServerConfig } from '../../config';
import type { Settings } from '../../dsl/host';
import type { Job, Setup } from '../../ipc/messages';
import { CONFIG } from '../../options/config-keys';

export interface Env {
  config: Config;
  selectors: Record<string, unknown>;
  helpers: Record<string, unknown>;
  /** The environment variables that loading the file has set. */
  variables: Record<string, string>;
}

const PARTS = ['config', 'selectors', 'helpers'] as const;

/** A module's exports, with a default export's keys counted among them. */
export const namedExports = (exported: unknown): Record<string, unknown> =>
  isRecord(exported)
    ? isRecord(exported.default)
      ? { ...exported.default, ...exported }
      : exported
    : {};

function problemsIn(exported: Record<string, unknown>): Mismatch[] {
  const { config = {}, selectors = {} } = exported;
  const problems = mismatches(config, CONFIG, 'config');
  const servers = problems.length === 0 && isRecord(config) ? [config.server].flat() : [];
  for (const server of servers.filter(isRecord)) {
    if (!server.command && !server.static)
      problems.push({
        key: 'server',
        message: 'config.server needs the key "command" or "static".',
      });
    if (server.command && server.fallback !== undefined)
      problems.push({
        key: 'fallback',
        message: 'config.server.fallback goes only with "static".',
      });
  }
  const mail = isRecord(config) && config.mail;
  if (problems.length === 0 && isRecord(mail) && !mail.smtp === !mail.imap) {
    problems.push({
      key: 'mail',
      message: 'config.mail needs either the key "smtp" or the key "imap".',
    });
  }
  const imap = isRecord(mail) && mail.imap;
  if (problems.length === 0 && isRecord(imap) && (imap.password ?? imap.accessToken) === undefined)
    problems.push({
      key: 'imap',
      message: 'config.mail.imap needs the key "password" or "accessToken".',
    });
  for (const key of Object.keys(exported)) {
    const meant = nearest(key, PARTS);
    const isSlip =
      meant &&
      !(meant in exported) &&
      Math.abs(meant.length - key.length) < 2 &&
      key[0]?.toLowerCase() === meant[0];
    if (isSlip)
      problems.push({
        key,
        message: `"${key}" is exported, but would be ignored. Did you mean "${meant}"?`,
      });
    if (isRecord(exported.default) && key in exported.default && key in (CONFIG.keys ?? {})) {
      problems.push({
        key,
        message: `"${key}" would be ignored here. Put it in \`export const config = { … }\`.`,
      });
    }
  }
  for (const key of ['selectors', 'helpers']) {
    if (exported[key] !== undefined && !isRecord(exported[key]))
      problems.push({ key, message: `${key} must be an object.` });
  }
  for (const [key, selector] of Object.entries(isRecord(selectors) ? selectors : {})) {
    if (typeof selector !== 'function')
      problems.push({ key, message: `selectors.${key} must be a function.` });
  }
  return problems;
}

export function checkEnv(file: string, moduleExports: unknown): Omit<Env, 'variables'> {
  const exported = namedExports(moduleExports);
  const problems = problemsIn(exported);
  if (problems.length === 0) {
    const { config = {}, selectors = {}, helpers = {} } = exported;
    return { config, selectors, helpers } as Env;
  }
  const lines = readText(file).split('\n');
  const placed = problems.map(({ key, message }) => {
    const definition = new RegExp(`(?<![\\w$])${escapeRegExp(key)}['"]?\\s*(:|=|,|\\()`);
    return `${displayPath(file)}:${
      Math.max(
        0,
        lines.findIndex((line) => definition.test(line)),
      ) + 1
    }: ${message}`;
  });
  throw new UsageError(placed.join('\n'));
}

export function browserSettingsFor({ flags, scratch }: Job, config: Config): Setup['browser'] {
  const configured =
    typeof config.webdriver === 'string' ? { url: config.webdriver } : config.webdriver;
  // A person cannot use a window on a Grid.
  const url = flags.writing ? undefined : (flags.webdriver ?? configured?.url);
  return {
    name: flags.browser ?? config.browser ?? 'chromium',
    path: flags.browserPath,
    headed: flags.headed ?? false,
    sandbox: flags.sandbox,
    webdriver: url ? { url, capabilities: configured?.capabilities } : undefined,
    scratch,
  };
}

/** An endpoint's capabilities have the last word on which browser it starts. */
function nameOf({ name, webdriver }: Setup['browser']): string {
  const asked = String(webdriver?.capabilities?.browserName ?? name).toLowerCase();
  return /chrom|edge/.test(asked) ? 'chromium' : asked;
}

export function tokenMakerOf({ mail }: Pick<Config, 'mail'>): (() => unknown) | undefined {
  const given = mail && 'imap' in mail && mail.imap?.accessToken;
  return typeof given === 'function' ? given : undefined;
}

/** Lays the flags over the configuration. */
export function combine(
  job: Job,
  { config, variables }: Env,
): { settings: Settings; setup: Setup } {
  const { flags, envFile } = job;
  const folder = envFile ? dirname(envFile) : '';
  const servers = [config.server ?? []]
    .flat()
    .map((server) =>
      'static' in server
        ? { ...server, static: resolve(folder, server.static) }
        : { ...server, cwd: resolve(folder, server.cwd ?? '') },
    );
  const [ownUrl] = servers.flatMap((server) => ('url' in server && server.url) || []);
  const baseUrl = flags.baseUrl ?? config.baseUrl ?? (flags.server === false ? ownUrl : undefined);
  const browser = browserSettingsFor(job, config);
  return {
    settings: {
      ...config,
      browserName: nameOf(browser),
      baseUrl,
      // Shaking looks for races, so a test is not to fail merely because all is slower.
      wait: (flags.wait ?? config.wait ?? 3000) + (flags.shake ? 2 * LONGEST_SHAKE : 0),
      timeout: (flags.timeout ?? config.timeout ?? 30_000) * (flags.shake ? 4 : 1),
      shake: flags.shake,
      captureDir: config.captureDir && resolve(config.captureDir),
      receivesMail: !!config.mail || !!flags.confirmsMail,
      steps:
        flags.trace === 'always' || flags.documents
          ? 'pictured'
          : job.recordsSteps
            ? 'plain'
            : 'none',
      trace: flags.trace,
      debug: flags.debug,
      slow: flags.slow,
      updatesScreenshots: flags.updatesScreenshots,
    },
    setup: {
      browser,
      baseUrl,
      servers: flags.server === false ? [] : servers,
      variables,
      watch: [config.watch ?? []].flat().map((path) => resolve(folder, path)),
      mail: config.mail,
      makesAccessToken: !!tokenMakerOf(config),
      workers: flags.workers ?? config.workers,
      retries: flags.retries ?? config.retries ?? 0,
    },
  };
}

/** Whether the tests are sent to another machine than the one that the app is started on. */
export function isServerBypassed({ flags }: Job, { servers }: Setup): boolean {
  const host = URL.parse(flags.baseUrl ?? '')?.hostname;
  const isOwn = (server: ServerConfig): boolean =>
    'url' in server && URL.parse(server.url ?? '')?.hostname === host;
  return !!host && !isLoopback(host) && servers.length > 0 && !servers.some(isOwn);
}
