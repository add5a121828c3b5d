// Where a scenario's time goes: the processor's by who spends it, and the clock's by kind of call.
import { existsSync, readdirSync } from 'node:fs';
import { read, run } from './measure.mjs';
import { commandFor } from './tools.mjs';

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

/** For each kind of call, what it waited for, from the lines of `NODE_DEBUG=specford-time`. */
function printWaits(name, output, tests) {
  const calls = new Map();
  for (const [, line] of output.matchAll(/^Time: (.*)$/gm)) {
    const { call, spent } = JSON.parse(line);
    const sums = calls.get(call) ?? { count: 0, total: 0, waits: new Map() };
    calls.set(call, sums);
    sums.count++;
    for (const [what, time] of Object.entries(spent)) {
      sums.total += time;
      sums.waits.set(what, (sums.waits.get(what) ?? 0) + time);
    }
  }
  console.log(
    `\n| ${name}: call | Calls | ms for one test | ms for one call, by what it waited for |`,
  );
  console.log('| --- | --- | --- | --- |');
  for (const [call, { count, total, waits }] of [...calls].sort(
    ([, a], [, b]) => b.total - a.total,
  )) {
    const parts = [...waits]
      .filter(([, time]) => time / count >= 1)
      .sort(([, a], [, b]) => b - a)
      .map(([what, time]) => `${what} ${(time / count).toFixed(0)}`);
    console.log(`| ${call} | ${count} | ${(total / tests).toFixed(0)} | ${parts.join('; ')} |`);
  }
}

export async function profile(name, scenario, url) {
  const command = commandFor('specford', scenario, url);
  const threads = new Map();
  const { output } = await run(
    { ...command, env: { ...command.env, NODE_DEBUG: 'specford,specford-time' } },
    (pids) => {
      for (const pid of pids)
        for (const thread of threadsOf(pid)) {
          const [nanoseconds] = read(`/proc/${pid}/task/${thread}/schedstat`).split(' ');
          if (nanoseconds) threads.set(thread, [spenderOf(pid, thread), nanoseconds / 1e6]);
        }
    },
  );
  const { tests = 1 } = scenario;
  printSums(`${name}: processor time for one test`, threads.values(), tests);
  printWaits(name, output, tests);
  const fates = [...output.matchAll(/A context was (.*)\.$/gm)].map(([, fate]) => fate);
  console.log('');
  for (const fate of new Set(fates))
    console.log(`Contexts ${fate}: ${fates.filter((other) => other === fate).length}`);
}
