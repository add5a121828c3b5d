import { isAbsolute, join } from 'node:path';
import * as chai from 'chai';
import Mocha from 'mocha';
import { displayPath } from '../../base/files/display-path';
import { printable } from '../../base/text/printable';
import { readText } from '../../base/files/read-text';
import { isRecord } from '../../base/shape';
import { userFrames } from '../../base/stack';
import { UsageError } from '../../base/usage-error';
import { assertionsPlugin } from '../../dsl/assertions/assertions';
import { tellDriver } from '../../dsl/calls/driver';
import { stepping } from '../../dsl/calls/stepping';
import { feature } from '../../dsl/feature';
import { host, setHost } from '../../dsl/host';
import { marks } from '../../dsl/mocha-metadata';
import { parallelize } from '../../dsl/parallelize';
import { wait } from '../../dsl/wait';
import { DECLARATIVE_EXTENSIONS, hasExtension } from '../../loader/extensions';
import { loadTestFile } from '../../formats/load-test-file';
import { Modules } from '../../loader/modules';
import { tsconfigWarnings } from '../../loader/find-tsconfig';
import { OffThread } from '../../off-thread/off-thread';
import type { Dependencies, Job, Plan } from '../../ipc/messages';
import { ask, askAndBlock } from '../ask';
import { Auditor, countChaiAssertions } from '../running/auditor';
import { Bdd } from './bdd';
import { bridge } from '../bridge';
import { Catalogue } from './catalogue';
import { checkEnv, combine, isServerBypassed, namedExports, type Env } from './env';
import { describeLoadError, describePlace, sourceLines } from '../error-record';
import { adviceToIgnore, ignoredTest, mentionsTests } from './ignored';
import { listMembers } from './members';
import { notify } from '../notify';
import { offThreadHost } from '../off-thread-host';
import { closeOwnServers, ownPorts } from '../own-servers';

const api = {
  feature,
  wait,
  parallelize,
  should: chai.should(),
  expect: chai.expect,
  assert: chai.assert,
};
chai.use(assertionsPlugin);

let bdd: Bdd;
let audits = false;
/** Kept from one load to the next, in which dotenv would find them set and do nothing. */
const variables: Record<string, string> = {};

const thread = new OffThread(offThreadHost((file, of) => modules.noteDependency(file, of)));

function exported(): object {
  const { describe, it, before, after, beforeEach, afterEach } = bdd.globals;
  const definers = { describe, it, before, after, beforeEach, afterEach };
  return { ...api, ...definers, offThread: (path: string) => thread.load(path), __esModule: true };
}

const modules: Modules = new Modules({
  provided: {
    specford: exported,
    'specford/no-globals': exported,
    mocha: () => Object.assign(Mocha, bdd.globals),
  },
  // A project's own copy of Chai gets the assertions too.
  onPackage(name, exports) {
    if (name !== 'chai') return;
    (exports as typeof chai).use?.(assertionsPlugin);
    if (audits) (exports as typeof chai).use?.(countChaiAssertions);
  },
});

/** Whether a browser is sure enough to be needed to start it while the files load. */
const looksLikeFeatures = (files: string[]): boolean =>
  !files.some((file) => hasExtension(file, DECLARATIVE_EXTENSIONS)) &&
  files.some((file) => /^[ \t]*feature(\.only)?(\(| ['"])/m.test(readText(file)));

const currentFile = (): string =>
  modules.evaluating.at(-1) ?? bdd.describingFile ?? marks.currentTest?.file ?? '';

function include(path: string, from: string): string {
  const request = isAbsolute(path) || path.startsWith('.') ? path : `./${path}`;
  try {
    modules.resolve(request, from);
  } catch {
    throw new Error(
      `There is no file "${path}" to include, from the folder of ${displayPath(from)}.`,
    );
  }
  return bdd.atTopLevel(() => modules.require(request, from)).file;
}

function helpersOf(file: string): Record<string, unknown> | undefined {
  const { helpers } = namedExports(modules.exportsOf(file));
  return isRecord(helpers) ? helpers : undefined;
}

async function loadEnv(file: string | undefined): Promise<Env> {
  if (!file) return { config: {}, selectors: {}, helpers: {}, variables: {} };
  notify({ is: 'loading', file });
  const before = { ...process.env };
  try {
    const env = checkEnv(file, await modules.import(file));
    for (const [name, value = ''] of Object.entries(process.env))
      if (value !== before[name]) variables[name] = value;
    return { ...env, variables };
  } catch (error) {
    throw new UsageError(describeLoadError(error, file));
  }
}

export const dependencies = (): Dependencies =>
  Object.fromEntries(Array.from(modules.dependencies, ([file, needs]) => [file, [...needs]]));

/** Loads the env file and the tests, afresh. Throws the problems of all the files at once. */
export async function loadSuite(
  job: Job,
): Promise<{ plan: Plan; root: Mocha.Suite; catalogue: Catalogue }> {
  await thread.end();
  modules.reset();
  audits = !!job.flags.audit;
  if (audits) chai.use(countChaiAssertions);
  sourceLines.clear();
  closeOwnServers();
  bdd = new Bdd(currentFile);
  // Defined, since assigning to "should" would go to Chai's setter on Object.prototype.
  for (const [name, value] of Object.entries({ ...bdd.globals, ...api })) {
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
  }
  Object.assign(globalThis, { [Symbol.for('specford')]: exported() });

  const env = await loadEnv(job.envFile);
  const { config, selectors, helpers } = env;
  const { settings, setup } = combine(job, env);
  setHost({
    settings,
    selectors,
    helpers,
    bridge,
    audit: audits ? new Auditor(join(job.scratch, 'pages')) : undefined,
    currentFile,
    helpersOf,
    include,
    ownPorts,
    ask,
    askAndBlock,
    prompt(stop) {
      const { promptAt } = require('../prompt/pause') as typeof import('../prompt/pause');
      promptAt(stop, modules, setup.browser.headed);
    },
    keepSecret: (secret) => notify({ is: 'secret', secret }),
    printConsole(name, text) {
      if (job.flags.console)
        notify({
          is: 'output',
          stream: 'stderr',
          text: `${printable(text).replace(/^/gm, () => `[${name}] `)}\n`,
        });
    },
  });
  if (!job.flags.loadsOnly && !setup.browser.webdriver && looksLikeFeatures(job.files))
    tellDriver('start', setup.browser);
  stepping.stopsAtNextStep = !!job.flags.debug;
  bdd.root.timeout(host.settings.timeout);

  const isIgnored = ignoredTest(config, job.envFile);
  // wru's files are the page's, and so may well lie in a folder that is served or ignored.
  const files = job.files.filter((file) => job.flags.wru || !isIgnored(file));
  const problems = new Set<string>();
  for (const file of files) {
    notify({ is: 'loading', file });
    try {
      await loadTestFile(file, modules, job.flags);
      await bdd.awaitDefinitions(host.settings.timeout);
    } catch (error) {
      const mayBeNoTest =
        !job.flags.wru && !hasExtension(file, DECLARATIVE_EXTENSIONS) && !mentionsTests(file);
      problems.add(describeLoadError(error, file));
      if (mayBeNoTest) problems.add(adviceToIgnore(file));
      bdd.restart();
    }
  }
  if (job.flags.writing)
    (await import('./define-writing-test.js')).defineSession(job.flags.writing, modules);
  bdd.endLoading();
  if (problems.size > 0) throw new UsageError([...problems].join('\n'));
  const catalogue = new Catalogue(bdd.root, job.idPrefix);
  const exclusives = bdd.exclusives.flatMap(({ stack }) =>
    userFrames(stack).slice(0, 1).map(describePlace),
  );
  const features = catalogue.plan(job.flags.findsLines);
  const imported = new Set([...modules.dependencies.values()].flatMap((needs) => [...needs]));
  const isScript = (file: string): boolean =>
    !imported.has(file) &&
    !features.some((feature) => feature.file === file) &&
    !mentionsTests(file) &&
    !helpersOf(file);
  const warnings = [
    ...tsconfigWarnings(),
    ...(isServerBypassed(job, setup)
      ? ['config.server is started although --base-url is given. To leave it be, pass --no-server.']
      : []),
    ...(job.unused ?? []).flatMap(({ file, warning }) =>
      isIgnored(file) || modules.dependencies.has(file) ? [] : warning,
    ),
    ...(job.flags.loadsOnly ? files.filter(isScript).map(adviceToIgnore) : []),
  ];
  const members = job.flags.documents
    ? listMembers(
        { ...env, file: job.envFile },
        [...modules.dependencies.keys()].map((file) => [file, helpersOf(file)]),
      )
    : undefined;
  return {
    plan: { setup, features, exclusives, files, warnings, members },
    root: bdd.root,
    catalogue,
  };
}
