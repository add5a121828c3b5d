import { FileMistakes } from '../../base/files/mistakes';
import { readText } from '../../base/files/read-text';
import { isRecord, mismatches, type Mismatch } from '../../base/shape';
import { escapeRegExp } from '../../base/text/escape-regexp';
import { nearest } from '../../base/text/nearest';
import type { Config } from '../../config';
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

/** What would have the workers share an app or an inbox after all. */
function clashesWithPerWorker(server: Record<string, unknown>, config: Config): Mismatch[] {
  const { baseUrl, mail } = config;
  const port = 'Each gets a free port in PORT.';
  const clashes: [isGiven: unknown, what: string, why: string][] = [
    [server.static, '"static"', 'A folder has no data to keep apart.'],
    [server.url, '"url"', port],
    [isRecord(server.env) && server.env.PORT, '"env.PORT"', port],
    [server.reuse, '"reuse"', port],
    [baseUrl, 'config.baseUrl', "Each worker's tests go to its own app."],
    [
      mail && 'smtp' in mail && mail.smtp.port,
      'config.mail.smtp.port',
      'Each gets the port of its inbox in SMTP_PORT.',
    ],
  ];
  return clashes
    .filter(([isGiven]) => isGiven)
    .map(([, what, why]) => ({
      key: 'perWorker',
      message: `config.server.perWorker cannot go with ${what}. ${why}`,
    }));
}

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
    if (server.perWorker) problems.push(...clashesWithPerWorker(server, config as Config));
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
  const lineOf = (key: string): number => {
    const definition = new RegExp(`(?<![\\w$])${escapeRegExp(key)}['"]?\\s*(:|=|,|\\()`);
    return (
      Math.max(
        0,
        lines.findIndex((line) => definition.test(line)),
      ) + 1
    );
  };
  throw new FileMistakes(
    problems.map(({ key, message }) => ({ file, line: lineOf(key), message })),
  );
}
