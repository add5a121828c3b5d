import type Mocha from 'mocha';
import { accessKeysIn } from '../../base/access-keys';
import { readText } from '../../base/files/read-text';
import { userFrames } from '../../base/stack';
import { tellDriver } from '../../dsl/calls/driver';
import { stepping } from '../../dsl/calls/stepping';
import { setHost } from '../../dsl/host';
import type { Job } from '../../ipc/job';
import type { Plan } from '../../ipc/plan';
import { DECLARATIVE_EXTENSIONS, hasExtension } from '../../loader/extensions';
import { Catalogue } from './catalogue';
import { ignoredTest } from './ignored';
import { loadEnvFile, loadTestFiles } from './load-files';
import { makeHost } from './make-host';
import { forgetMarkedSecrets, secret } from './marked-secrets';
import { listMembers } from './members';
import { combineOptions } from './settings';
import { helpersOf, modules, resetModules } from './test-modules';
import { warningsFor } from './warnings';

/** If so, a browser will almost surely be needed, and can start while the files load. */
const looksLikeFeatures = (files: string[]): boolean =>
  !files.some((file) => hasExtension(file, DECLARATIVE_EXTENSIONS)) &&
  files.some((file) => /^[ \t]*feature(\.only)?(\(| ['"])/m.test(readText(file)));

/** Loads the env file and the tests, afresh. Throws `FileMistakes`. */
export async function loadSuite(
  job: Job,
): Promise<{ plan: Plan; root: Mocha.Suite; catalogue: Catalogue }> {
  const { flags, envFile } = job;
  const bdd = await resetModules(!!flags.audit);
  forgetMarkedSecrets();
  const env = await loadEnvFile(envFile);
  const secrets = [env.config.secrets, accessKeysIn(env.config.webdriver)].flat();
  for (const text of secrets) if (text) secret(text);
  const { settings, setup } = combineOptions(job, env);
  setHost(makeHost(job, env, settings));
  // The later projects wait their turn, and need no browser until then.
  if (!flags.loadsOnly && !job.project && !setup.browser.webdriver && looksLikeFeatures(job.files))
    tellDriver('start', setup.browser);
  stepping.stopsAtNextStep = !!flags.debug;
  bdd.root.timeout(settings.timeout);

  const isIgnored = ignoredTest(env.config, envFile);
  // wru's files are the page's, and so may well lie in a folder that is served or ignored.
  const files = job.files.filter((file) => flags.wru || !isIgnored(file));
  await loadTestFiles(files, flags, bdd);

  const catalogue = new Catalogue(bdd.root, job.envIndex, settings);
  const exclusives = bdd.exclusives.flatMap(({ stack }) => userFrames(stack).slice(0, 1));
  const features = catalogue.plan(flags.findsLines);
  const warnings = warningsFor(job, { setup, features, files }, isIgnored);
  const members = flags.documents
    ? listMembers(
        { ...env, file: envFile },
        [...modules.dependencies.keys()].map((file) => [file, helpersOf(file)]),
      )
    : undefined;
  const described =
    flags.describes &&
    (await import('./describe-env.js')).describeEnv(env, flags.describes.fixtures);
  const plan = { setup, features, exclusives, files, warnings, members, env: described };
  return { plan, root: bdd.root, catalogue };
}
