import { randomInt } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printable } from '../base/text/printable';
import { TemporaryFolder } from '../base/files/temporary-folder';
import { hasFailed, type RunResults, type TestResult } from '../report/results';
import { ResultsFolder } from '../report/results-folder';
import type { Session } from '../runner/runner';
import { Audit } from '../runner/weak-tests/audit';
import { shake, type ShakenRun, type Shaker } from '../runner/weak-tests/shake';
import { loadSuite, openSession, type SuiteRequest } from './run-suite';

const asWord = (text: string): string =>
  /^[\w./:=@-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

function commandFor(
  { file, suites, title }: TestResult,
  { flags, config }: SuiteRequest,
  seed: number,
): string {
  const { browser, browserPath, baseUrl, wait, timeout } = flags;
  const given = {
    config,
    browser,
    'browser-path': browserPath,
    'base-url': baseUrl,
    wait,
    timeout,
  };
  const words = Object.entries({ grep: suites[0]?.title ?? title, ...given, shake: seed }).flatMap(
    ([name, value]) => (value === undefined ? [] : [`--${name}`, String(value)]),
  );
  if (flags.sandbox === false) words.push('--no-sandbox');
  if (flags.server === false) words.push('--no-server');
  return ['npx', 'specford', file, ...words].map(asWord).join(' ');
}

async function shakeSuite(
  session: Session,
  request: SuiteRequest,
  plain: RunResults,
  { seed, say }: Pick<Shaker, 'seed' | 'say'>,
): Promise<number> {
  // The plain run's reports and evidence stay as they are.
  const scratch = new TemporaryFolder(join(tmpdir(), 'specford-'));
  const audience = { aside: { write: () => true }, end: () => {} };
  const run: Shaker['run'] = async (terms, upTo) => {
    const delays: ShakenRun['delays'] = {};
    await session.stopServices();
    const flags = {
      shake: terms,
      retries: 0,
      audit: false,
      console: false,
      trace: undefined,
      slow: undefined,
      updatesScreenshots: false,
    };
    await session.load(request.findGroups(), () => audience.aside, flags);
    const { results } = await session.run(
      {
        ...request.options,
        ...(upTo && { upTo, shard: undefined }),
        repeat: 1,
        observe: (notice) => notice.is === 'delays' && Object.assign(delays, notice.delays),
      },
      audience,
      new ResultsFolder(scratch.path),
    );
    return { delays, failures: results.filter(({ state }) => state === 'failed') };
  };
  const { signal } = request;
  return shake(
    {
      seed,
      say,
      run,
      signal,
      mask: (text) => session.mask(text),
      commandFor: (failure) => commandFor(failure, request, seed),
    },
    plain,
  ).finally(() => scratch.remove());
}

/** Runs the suite as usual, and then looks for tests that passed without deserving to. */
export async function findWeakTests(
  request: SuiteRequest,
  shakes: { seed?: number } | undefined,
): Promise<number> {
  const session = openSession(request, true);
  try {
    const { run, aside } = await loadSuite(session, request);
    const say = (text: string): void => void aside.write(printable(text));
    const audit = new Audit();
    const plain = await run({ ...request.options, observe: (notice) => audit.observe(notice) });
    if (plain.interrupted) return 1;
    if (request.flags.audit) say(await audit.report(session));
    const seed = shakes?.seed ?? randomInt(1, 100_000);
    const weak = shakes ? await shakeSuite(session, request, plain, { seed, say }) : 0;
    return weak > 0 || hasFailed(plain) ? 1 : 0;
  } finally {
    await session.close();
  }
}
