import { isLoopback } from '../../base/loopback';
import type { ServerConfig } from '../../config';
import type { Job } from '../../ipc/job';
import type { Plan, Setup } from '../../ipc/plan';
import { hasExtension } from '../../loader/extensions';
import { tsconfigWarnings } from '../../loader/find-tsconfig';
import { adviceToIgnore, mentionsTests } from './ignored';
import { helpersOf, modules } from './test-modules';

/** Whether the tests are sent to another machine than the one that the app is started on. */
function isServerBypassed({ flags }: Job, { servers }: Setup): boolean {
  const host = URL.parse(flags.baseUrl ?? '')?.hostname;
  const isOwn = (server: ServerConfig): boolean =>
    'url' in server && URL.parse(server.url ?? '')?.hostname === host;
  return !!host && !isLoopback(host) && servers.length > 0 && !servers.some(isOwn);
}

/** What is allowed, but is probably not what the user meant. */
export function warningsFor(
  job: Job,
  { setup, features, files }: Pick<Plan, 'setup' | 'features' | 'files'>,
  isIgnored: (file: string) => boolean,
): string[] {
  const imported = new Set([...modules.dependencies.values()].flatMap((needs) => [...needs]));
  const isScript = (file: string): boolean =>
    !imported.has(file) &&
    !hasExtension(file, ['.spec']) &&
    !features.some((feature) => feature.file === file) &&
    !mentionsTests(file) &&
    !helpersOf(file);
  return [
    ...tsconfigWarnings(),
    ...(isServerBypassed(job, setup)
      ? ['config.server is started although --base-url is given. To leave it be, pass --no-server.']
      : []),
    ...(job.unused ?? []).flatMap(({ file, warning }) =>
      isIgnored(file) || modules.dependencies.has(file) ? [] : warning,
    ),
    ...(job.flags.loadsOnly ? files.filter(isScript).map(adviceToIgnore) : []),
  ];
}
