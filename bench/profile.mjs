// Where a scenario's time goes: the processor's by who spends it, and the clock's by line of the test.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read, run } from './measure.mjs';
import { commandFor, WORK } from './tools.mjs';

function spenderOf(pid, thread) {
  const command = read(`/proc/${pid}/cmdline`);
  if (command.includes('--type=renderer'))
    return thread === pid ? "The page's main thread" : 'Drawing and compiling in the background';
  if (command.includes('--type=gpu')) return 'Drawing and compiling in the background';
  return command.startsWith(process.execPath) ? 'Specford' : 'The browser process';
}

function threadsOf(pid) {
  try {
    return existsSync(`/proc/${pid}/exe`) ? readdirSync(`/proc/${pid}/task`) : [];
  } catch {
    return [];
  }
}

function printSums(heading, pairs, divisor) {
  const sums = new Map();
  for (const [name, time] of pairs) sums.set(name, (sums.get(name) ?? 0) + time);
  console.log(`\n| ${heading} | ms |\n| --- | --- |`);
  for (const [name, time] of sums) console.log(`| ${name} | ${(time / divisor).toFixed(0)} |`);
}

export async function profile(name, scenario, url) {
  const command = commandFor('specford', scenario, url);
  const results = join(WORK, 'profile');
  const threads = new Map();
  // A shard's results hold the time of each step.
  await run(
    { ...command, args: [...command.args, '--shard', '1/1', '--results', results] },
    (pids) => {
      for (const pid of pids)
        for (const thread of threadsOf(pid)) {
          const [nanoseconds] = read(`/proc/${pid}/task/${thread}/schedstat`).split(' ');
          if (nanoseconds) threads.set(thread, [spenderOf(pid, thread), nanoseconds / 1e6]);
        }
    },
  );
  const tests = JSON.parse(readFileSync(join(results, 'shard-1-of-1.json'), 'utf8')).results;
  printSums(`${name}: processor time for one test`, threads.values(), tests.length);
  printSums(
    `${name}: wall time for one test`,
    tests.flatMap(({ steps }) => steps.map(({ source, duration }) => [source.text, duration])),
    tests.length,
  );
}
