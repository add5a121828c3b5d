// npm run bench -- [scenario ...] [--runs 5] [--tools specford,playwright] [--profile]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ALONE } from './alone.mjs';
import { inTurns, measure, median, summary } from './measure.mjs';
import { profile } from './profile.mjs';
import { browser, commandFor, hasScenario, prepareWork, toolNames } from './tools.mjs';

const TODO = { files: ['todo.ts', 'todo-more.ts'], tests: 20 };
const COMPARED = {
  one: { title: 'One test, compile cache warm', target: 0.28, files: ['one.ts'] },
  cold: { title: 'One test, compile cache cold', target: 0.45, files: ['one.ts'], cold: true },
  todo: { title: '20 TodoMVC tests, one worker', target: 0.4, ...TODO },
  backbone: { title: 'The same on the Backbone app', target: 0.4, ...TODO, app: 'backbone' },
  fresh: { title: 'The same as `todo`, with `recycle: false`', ...TODO, recycle: false },
  mui: {
    title: '20 tests on a production build of MUI',
    target: 0.45,
    files: ['mui.ts'],
    tests: 20,
  },
  'todo-j2': { title: '20 TodoMVC tests, two workers', target: 0.45, ...TODO, workers: 2 },
  form: { title: '200 fills, clicks and assertions', target: 0.3, files: ['form.ts'] },
  chat: { title: 'Two users, 50 chat messages', target: 0.7, files: ['chat.ts'] },
  large: {
    title: 'Finding in a page of 20,000 elements',
    target: 0.7,
    files: ['large.ts'],
    elements: 20_000,
  },
  memory: { title: 'Peak memory, TodoMVC with one worker', target: 0.7, ...TODO, memory: true },
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '5' },
    profile: { type: 'boolean' },
    tools: { type: 'string', default: toolNames.join() },
  },
});
const [runs, tools] = [Number(values.runs), values.tools.split(',')];
const unknown = positionals.find((name) => !(name in COMPARED || name in ALONE));
if (unknown)
  throw new Error(
    `There is no scenario "${unknown}". There are: ${Object.keys({ ...COMPARED, ...ALONE }).join(', ')}.`,
  );
const chosen = (table) =>
  Object.entries(table).filter(([name]) => positionals.length === 0 || positionals.includes(name));
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

async function compare(scenario, url) {
  const able = tools.filter((tool) => hasScenario(tool, scenario));
  const samples = await inTurns(runs, able, (tool) =>
    measure(commandFor(tool, scenario, url), scenario.memory),
  );
  const ratio =
    samples.specford && samples.playwright
      ? (median(samples.specford) / median(samples.playwright)).toFixed(2)
      : '';
  row(
    scenario.title,
    ...tools.map((tool) =>
      samples[tool] ? summary(samples[tool], scenario.memory ? 'MB' : 's') : '',
    ),
    ratio,
    scenario.target?.toFixed(2) ?? '',
  );
}

async function printTables(url) {
  row('Scenario', ...tools, 'specford / playwright', 'Target');
  row(...Array(tools.length + 3).fill('---'));
  for (const [, scenario] of chosen(COMPARED)) await compare(scenario, url);
  console.log('\n| Specford alone | Result |\n| --- | --- |');
  for (const [, [title, run]] of chosen(ALONE)) row(title, await run(url, runs));
}

prepareWork();
const server = spawn(process.execPath, [join(import.meta.dirname, 'server.mjs')], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const url = String(await once(server.stdout, 'data')).trim();
  const version = execFileSync(browser, ['--version'], { encoding: 'utf8', stdio: 'pipe' }).trim();
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${version}. Medians of ${runs} runs.\n`,
  );
  // Fills the system's file cache, and each tool's own.
  for (const tool of tools) await measure(commandFor(tool, COMPARED.one, url));
  if (values.profile)
    for (const [name, scenario] of chosen(COMPARED)) await profile(name, scenario, url);
  else await printTables(url);
} finally {
  server.kill();
}
