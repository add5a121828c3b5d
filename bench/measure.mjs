import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';

export function read(file) {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** The ids of a process and all that it has started. Linux only. */
function treeOf(root) {
  const parents = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => [pid, /\) \S (\d+)/.exec(read(`/proc/${pid}/stat`))?.[1]]);
  const tree = new Set([String(root)]);
  for (const member of tree)
    for (const [pid, parent] of parents) if (parent === member) tree.add(pid);
  return [...tree];
}

/** Proportional set size, in MB, so that pages which processes share are counted once. */
export const memoryOf = (pid) =>
  Number(/^Pss:\s+(\d+)/m.exec(read(`/proc/${pid}/smaps_rollup`))?.[1] ?? 0) / 1024;

let running;

/** ChromeDriver ends only Debian's wrapper script, and a browser left behind would skew later runs. */
function endGroup() {
  try {
    if (running) process.kill(-running.pid, 'SIGKILL');
  } catch {
    // Nothing was left.
  }
  running = undefined;
}

process.once('SIGINT', () => {
  endGroup();
  process.kill(process.pid, 'SIGINT');
});

/** Runs Node from start to exit, and gives the seconds and the output. `sample` is shown its processes as it goes. */
export async function run({ args, cwd, env, expects }, sample) {
  const start = performance.now();
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, ...env },
    detached: true,
  });
  running = child;
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (chunk) => (output += chunk));
  const sampler = sample && setInterval(() => sample(treeOf(child.pid)), 150);
  const [code] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  clearInterval(sampler);
  endGroup();
  if (code !== 0 || !expects.test(output))
    throw new Error(`${args.join(' ')} did not pass:\n${output}`);
  return { seconds, output };
}

/** The seconds or, with `memory`, the peak in MB. Sampling takes time, so no run gives both. */
export async function measure(command, memory = false) {
  if (!memory) return (await run(command)).seconds;
  let peak = 0;
  await run(
    command,
    (pids) =>
      (peak = Math.max(
        peak,
        pids.reduce((sum, pid) => sum + memoryOf(pid), 0),
      )),
  );
  return peak;
}

/** Samples each name in turn, run by run, so that a slow spell of the machine falls on all alike. */
export async function inTurns(runs, names, sample) {
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let run = 0; run < runs; run++) {
    for (const name of names) samples[name].push(await sample(name));
  }
  return samples;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const geometricMean = (values) =>
  values.reduce((product, value) => product * value) ** (1 / values.length);

/** The median, with the least and the greatest. */
export function summary(values, unit = 's') {
  const digits = { s: 2, MB: 0 }[unit] ?? 1;
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map(
    (value) => value.toFixed(digits),
  );
  return `${middle} ${unit} (${least}–${most})`;
}
