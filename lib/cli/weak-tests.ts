import { randomInt } from 'node:crypto';
import { commandWord } from '../base/system/command-word';
import { printable } from '../base/text/printable';
import type { Flags } from '../ipc/job';
import { flagName } from '../options/flag';
import { runOptionEntries } from '../options/run-options';
import { hasFailed, type TestResult } from '../report/results';
import type { Runner } from '../runner/runner';
import type { Selection } from '../runner/selecting/selection';
import type { WeakSpot } from '../runner/weak-tests/audit';
import { shake, type ShakenRun, type Shaker } from '../runner/weak-tests/shake';
import { loadForReports, runnerOptionsFor, selectionFor, type SuiteRequest } from './run-suite';
import { withRunner } from './with-runner';

const MOST_MISSES_SHOWN = 5;

const SHAKEN_FLAGS: Flags = Object.fromEntries(
  runOptionEntries.flatMap(([key, { shake }]) =>
    typeof shake === 'object' ? [[key, shake.use]] : [],
  ),
);

/** The command that shakes one test's feature again. */
function commandFor(
  { file, suites, title, project }: TestResult,
  flags: Flags,
  config: string | undefined,
  seed: number,
): string {
  const repeated = runOptionEntries.flatMap(([key, option]) =>
    option.shake === 'repeat' ? [[key, flags[key]] as const] : [],
  );
  const given = [
    ['grep', suites[0]?.title ?? title],
    ['config', config],
    ['project', project],
    ...repeated,
    ['shake', seed],
  ] as const;
  const words = given.flatMap(([key, value]) =>
    value === undefined || typeof value === 'boolean' ? [] : [`--${flagName(key)}`, String(value)],
  );
  const switches = repeated.flatMap(([key, value]) =>
    value === false ? `--no-${flagName(key)}` : [],
  );
  return ['npx', 'specford', file, ...words, ...switches]
    .map((word) => commandWord(word))
    .join(' ');
}

function describeAudit(spots: WeakSpot[]): string {
  if (spots.length === 0) return '  The audit found nothing.\n\n';
  const lines = spots.map(({ source, message, nearMisses }) => {
    const shown = nearMisses.slice(0, MOST_MISSES_SHOWN).map((miss) => `\n      ${miss}`);
    const advice = shown.length > 0 ? `\n    Near misses:${shown.join('')}` : '';
    return `  ${source ? `${source.file}:${source.line}` : 'unknown place'}: ${message}${advice}\n`;
  });
  lines.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const count = spots.length === 1 ? 'one weak spot' : `${spots.length} weak spots`;
  return `  The audit found ${count}:\n\n${lines.join('')}\n`;
}

const shakenRunsOf =
  (runner: Runner, selection: Selection): Shaker['run'] =>
  async (terms, upTo) => {
    await runner.stopServices();
    const suite = await runner.load({ flags: { ...SHAKEN_FLAGS, shake: terms } });
    const delays: ShakenRun['delays'] = {};
    const unsubscribe = runner.subscribe((event) => {
      if (event.is === 'delay') delays[event.key] = event;
    });
    const { results } = await suite
      .run({ ...selection, ...(upTo && { upTo, shard: undefined }), repeat: 1 })
      .finally(unsubscribe);
    return { delays, failures: results.filter(({ state }) => state === 'failed') };
  };

/** Runs the suite as usual, and then looks for tests that passed without deserving to. */
export const findWeakTests = (
  request: SuiteRequest,
  shakes: { seed?: number } | undefined,
  config: string | undefined,
  signal: AbortSignal,
): Promise<number> =>
  withRunner({ ...runnerOptionsFor(request), staysWarm: true }, async (runner, printer) => {
    const { suite, run } = await loadForReports(runner, printer, request);
    const { stdout } = printer;
    const say = (text: string): void => void stdout?.write(printable(text));
    const selection = selectionFor(request, suite);
    const plain = await run(selection);
    if (plain.interrupted) return 1;
    if (request.flags.audit) say(describeAudit(await suite.findWeakSpots()));
    if (!shakes) return hasFailed(plain) ? 1 : 0;
    // The plain run's reports and evidence stay as they are.
    printer.reportTo(undefined);
    const { seed = randomInt(1, 100_000) } = shakes;
    const shaker: Shaker = {
      seed,
      say,
      signal,
      run: shakenRunsOf(runner, selection),
      commandFor: (failure) => commandFor(failure, request.flags, config, seed),
    };
    return (await shake(shaker, plain)) > 0 || hasFailed(plain) ? 1 : 0;
  });
