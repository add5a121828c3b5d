// npm run bench -- [scenario ...] [--runs 5] [--tools specford,playwright] [--profile]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { ALONE } from './alone.mjs';
import { COMPARED } from './compared.mjs';
import { geometricMean, inTurns, measure, median, summary } from './measure.mjs';
import { profile } from './profile.mjs';
import { browser, commandFor, hasScenario, prepareWork, toolNames } from './tools.mjs';
import { prepareToServe } from './whole-apps/serve.mjs';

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

/** Gives a function that calls `use` with the address of the scenario's app. */
const serverOf = async ({ wholeApp }, url) =>
  wholeApp ? prepareToServe(wholeApp) : (use) => use(url);

/** Prints the scenario's row, and gives its ratio. */
async function compare(scenario, url) {
  const able = tools.filter((tool) => hasScenario(tool, scenario));
  const serve = await serverOf(scenario, url);
  const samples = await inTurns(runs, able, (tool) =>
    serve((address) => measure(commandFor(tool, scenario, address), scenario.memory)).catch(
      (error) => {
        // It has no guards, so a page that shifts can make it miss.
        if (tool !== 'floor') throw error;
        console.error(`A run of the floor is left out. ${error.message.trim()}`);
      },
    ),
  );
  samples.floor = samples.floor?.filter(Boolean);
  if (samples.floor?.length === 0) delete samples.floor;
  const [ratio, floor] = ['specford', 'floor'].map(
    (tool) =>
      samples[tool] && samples.playwright && median(samples[tool]) / median(samples.playwright),
  );
  row(
    scenario.title,
    ...tools.map((tool) =>
      samples[tool] ? summary(samples[tool], scenario.memory ? 'MB' : 's') : '',
    ),
    ...[ratio, floor].map((value) => value?.toFixed(2) ?? ''),
  );
  return ratio;
}

async function printTables(url) {
  row('Scenario', ...tools, 'specford / playwright', 'floor / playwright');
  row(...Array(tools.length + 3).fill('---'));
  const ratios = [];
  for (const [, scenario] of chosen(COMPARED)) {
    const ratio = await compare(scenario, url);
    if (ratio && scenario.wholeApp) ratios.push(ratio);
  }
  if (ratios.length > 1)
    console.log(
      `\nGeometric mean of ${ratios.length} whole apps: ${geometricMean(ratios).toFixed(2)}`,
    );
  console.log('\n| Specford alone | Result |\n| --- | --- |');
  for (const [, [title, run]] of chosen(ALONE)) row(title, await run(url, runs));
}

async function printProfiles(url) {
  for (const [name, scenario] of chosen(COMPARED)) {
    const serve = await serverOf(scenario, url);
    await serve((address) => profile(name, scenario, address));
  }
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
  for (const tool of tools)
    if (hasScenario(tool, COMPARED.one)) await measure(commandFor(tool, COMPARED.one, url));
  await (values.profile ? printProfiles(url) : printTables(url));
} finally {
  server.kill();
}
