import { dirname, resolve } from 'node:path';
import { browserAt } from '../../base/browser-names';
import { LONGEST_SHAKE } from '../../base/shake';
import type { Config, ProjectConfig } from '../../config';
import type { Settings } from '../../dsl/host';
import { mergeContextOptions } from '../../dsl/options';
import type { Job } from '../../ipc/job';
import type { Setup } from '../../ipc/plan';
import { chosenProjects } from '../../options/projects';
import { DEFAULTS } from '../../options/run-options';
import type { Env } from './check-env';

function browserSettingsFor(
  { flags, scratch }: Job,
  config: Config,
  project: ProjectConfig,
): Setup['browser'] {
  const configured =
    typeof config.webdriver === 'string' ? { url: config.webdriver } : config.webdriver;
  // A person cannot use a window on a Grid.
  const url = flags.writing ? undefined : (flags.webdriver ?? configured?.url);
  // A project keeps its own browser, or its results would bear the name of one that did not run.
  const name = project.browser ?? flags.browser ?? config.browser ?? DEFAULTS.browser;
  const { browserName: _, ...unnamed } = configured?.capabilities ?? {};
  const capabilities = project.browser ? unnamed : configured?.capabilities;
  const hasSeveralBrowsers = Object.values(config.projects ?? {}).some(({ browser }) => browser);
  const isPathOfAnother = browserAt(flags.browserPath ?? '') !== name;
  return {
    name,
    path: hasSeveralBrowsers && isPathOfAnother ? undefined : flags.browserPath,
    headed: flags.headed ?? false,
    sandbox: flags.sandbox,
    webdriver: url ? { ...configured, url, capabilities } : undefined,
    coverage: flags.coverage && !url && name === 'chromium',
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

/** Lays the flags over the configuration: `settings` are for the tests, and `setup` is for the runner. */
export function combineOptions(
  job: Job,
  { config, variables }: Env,
): { settings: Settings; setup: Setup } {
  const { flags, envFile } = job;
  const folder = envFile ? dirname(envFile) : '';
  const servers = [flags.server === false ? [] : (config.server ?? [])]
    .flat()
    .map((server) =>
      'static' in server
        ? { ...server, static: resolve(folder, server.static) }
        : { ...server, cwd: resolve(folder, server.cwd ?? '') },
    );
  const [ownUrl] = [config.server ?? []]
    .flat()
    .flatMap((server) => ('url' in server && server.url) || []);
  const baseUrl = flags.baseUrl ?? config.baseUrl ?? (flags.server === false ? ownUrl : undefined);
  const projectNames = Object.keys(config.projects ?? {});
  const name = job.project ?? chosenProjects(projectNames, flags)[0];
  const project = (name && config.projects?.[name]) || {};
  const browser = browserSettingsFor(job, config, project);
  const hasOwnInbox =
    !!config.mail &&
    'smtp' in config.mail &&
    servers.some((server) => 'perWorker' in server && server.perWorker);
  return {
    settings: {
      ...config,
      ...mergeContextOptions(config, project),
      browserName: nameOf(browser),
      project: name,
      projectNames,
      hasOwnInbox,
      baseUrl,
      // Shaking looks for races, so a test is not to fail merely because all is slower.
      wait: (flags.wait ?? config.wait ?? DEFAULTS.wait) + (flags.shake ? 2 * LONGEST_SHAKE : 0),
      timeout: (flags.timeout ?? config.timeout ?? DEFAULTS.timeout) * (flags.shake ? 4 : 1),
      captureDir: config.captureDir && resolve(config.captureDir),
      receivesMail: !!config.mail || !!flags.confirmsMail,
      steps:
        flags.trace === 'always' || flags.documents
          ? 'pictured'
          : flags.recordsSteps
            ? 'plain'
            : 'none',
    },
    setup: {
      browser,
      baseUrl,
      servers,
      variables,
      watch: [config.watch ?? []].flat().map((path) => resolve(folder, path)),
      mail: config.mail,
      hasOwnInbox,
      makesAccessToken: !!tokenMakerOf(config),
      workers: flags.workers ?? config.workers,
      retries: flags.retries ?? config.retries ?? DEFAULTS.retries,
      project:
        name === undefined
          ? undefined
          : {
              name,
              tags: project.tags === undefined ? undefined : [project.tags].flat(),
              skipTags: [project.skipTags ?? []].flat(),
            },
      projectNames,
    },
  };
}
