import { formatDuration } from '../../base/text/format-duration';
import type { Shake } from '../../bridge/calls';
import { fullTitleOf, type RunResults, type TestResult } from '../../report/results';

/** In pairs, each of which delays every request once. */
const ROUNDS = 6;
/** How often a failure gets to show itself again before it counts as chance. */
const TRIES = 2;

export interface ShakenRun {
  failures: TestResult[];
  /** The requests that were held back, by key, each with its longest delay. */
  delays: Record<string, { request: string; time: number }>;
}

export interface Shaker {
  seed: number;
  /** Runs the suite shaken, or only as far as one test needs. */
  run(shake: Shake, upTo?: TestResult): Promise<ShakenRun>;
  commandFor(failure: TestResult): string;
  say(text: string): void;
  signal: AbortSignal;
}

/** A smallest part of `names` that still fails: without any one of them, it passes. */
export async function fewestThatFail(
  names: string[],
  fails: (some: string[]) => Promise<boolean>,
): Promise<string[]> {
  let needed = names;
  for (
    let size = Math.ceil(needed.length / 2);
    size >= 1;
    size = size > 1 ? Math.ceil(size / 2) : 0
  ) {
    for (let start = 0; start < needed.length && needed.length > 1;) {
      const rest = needed.toSpliced(start, size);
      if (rest.length > 0 && (await fails(rest))) needed = rest;
      else start += size;
    }
  }
  return needed;
}

async function causeOf(shaker: Shaker, failure: TestResult, shake: Shake): Promise<string[]> {
  const delays: ShakenRun['delays'] = {};
  const fails = async (changes: Partial<Shake>): Promise<boolean> => {
    if (shaker.signal.aborted) return false;
    const run = await shaker.run({ ...shake, ...changes }, failure);
    Object.assign(delays, run.delays);
    return run.failures.some(({ id }) => id === failure.id);
  };
  // Most races need no slow processor, and each try is quicker without one.
  let slowsProcessor: boolean | undefined;
  for (const slows of [false, ...Array<boolean>(TRIES).fill(true)]) {
    if (!(await fails({ slowsProcessor: slows }))) continue;
    slowsProcessor = slows;
    break;
  }
  if (slowsProcessor === undefined)
    return ['It did not fail again when shaken in the same way, so the cause is not known.'];
  const keys = Object.keys(delays);
  if (await fails({ slowsProcessor, only: [] })) {
    return slowsProcessor
      ? ['A slow processor is enough, with no request delayed.']
      : [
          'It fails on a further run even with nothing delayed, so it may depend on what it leaves behind.',
        ];
  }
  const needed = await fewestThatFail(keys, (only) => fails({ slowsProcessor, only }));
  return [
    `It fails when ${needed.length === 1 ? 'this request is' : 'these requests are'} slow${slowsProcessor ? ', and the processor too' : ''}:`,
    ...needed
      .flatMap((key) => delays[key] ?? [])
      .map(({ request, time }) => `  ${request}   (${formatDuration(time)} late)`),
  ];
}

/** Runs a suite shaken, and explains each test that passed plainly and now fails. Gives their number. */
export async function shake(shaker: Shaker, plain: RunResults): Promise<number> {
  const { seed, say, signal } = shaker;
  // A test that failed, or that a failure kept from running, has no plain pass to compare with.
  const settled = new Set(plain.results.flatMap(({ id, state }) => (state === 'passed' ? [] : id)));
  const weak: [TestResult, Shake][] = [];
  say(`  Shaking ${ROUNDS} times, with the seed ${seed}.\n`);
  for (let round = 0; round < ROUNDS && !signal.aborted; round++) {
    const terms = { seed, round, slowsProcessor: true };
    for (const failure of (await shaker.run(terms)).failures) {
      if (!settled.has(failure.id) && !signal.aborted) weak.push([failure, terms]);
      settled.add(failure.id);
    }
  }
  for (const [failure, terms] of weak) {
    const cause = await causeOf(shaker, failure, terms);
    if (signal.aborted) break;
    const { message = '', frames = [] } = failure.error ?? {};
    const lines = [
      message.split('\n')[0],
      ...frames.slice(0, 1).map((frame) => `  at ${frame}`),
      ...cause,
      `To repeat it: ${shaker.commandFor(failure)}`,
    ];
    say(
      `\n  "${fullTitleOf(failure)}" passes, but not when shaken.\n    ${lines.join('\n    ')}\n`,
    );
  }
  if (weak.length === 0 && !signal.aborted)
    say('  Every test that passed also passed when shaken.\n');
  say('\n');
  return weak.length;
}
