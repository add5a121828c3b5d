import { execFileSync, spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

export const ROOT = join(__dirname, '..', '..');
export const PAGE_SERVER = `node ${JSON.stringify(join(__dirname, 'page-server.mjs'))}`;
/** An env file that serves test/support/page-server.mjs. */
export const PAGES_ENV = `exports.config = { server: { command: ${JSON.stringify(PAGE_SERVER)} } };`;

const folders = [];
const children = new Set();
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

export function temporaryFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'sft-')));
  folders.push(folder);
  return folder;
}

/** Polls until the condition gives something, which it returns. */
export async function eventually(condition, what, timeout = 60_000) {
  for (const end = Date.now() + timeout; Date.now() < end; await delay(20)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Timed out waiting for ${typeof what === 'function' ? what() : what}`);
}

export function freePort() {
  return new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

/** Starts a process. Awaiting `ended` gives its exit code and output. */
export function start(command, args, options = {}) {
  const { CI: _, ...env } = process.env;
  const child = spawn(command, args, { ...options, env: { ...env, ...options.env } });
  children.add(child);
  const running = { child, stdout: '', stderr: '', output: '', code: undefined };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => {
      running[stream] += text;
      running.output += text;
    });
  }
  const ended = new Promise((resolve, reject) =>
    child.on('error', reject).on('close', (code, signal) => {
      children.delete(child);
      resolve(Object.assign(running, { code: code ?? signal }));
    }),
  );
  let read = 0;
  /** Waits for new output that matches, and gives all the output since the last call. */
  const until = async (pattern) => {
    const match = await eventually(
      () => pattern.exec(running.output.slice(read)),
      () => `${pattern} in:\n${running.output}`,
    );
    return running.output.slice(read, (read += match.index + match[0].length));
  };
  return Object.assign(running, { ended, until });
}

/** A throwaway project with these files, in which to run the command as a user would. */
export function project(files = {}) {
  const folder = temporaryFolder();
  const path = (name) => join(folder, name);
  const write = (name, content) => {
    fs.mkdirSync(dirname(path(name)), { recursive: true });
    fs.writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const begin = (args = [], env = {}, bin = 'specford') =>
    start(
      process.execPath,
      [join(ROOT, 'bin', `${bin}.js`), ...(typeof args === 'string' ? args.split(' ') : args)],
      { cwd: folder, env },
    );
  return {
    folder,
    path,
    write,
    read: (name) => fs.readFileSync(path(name), 'utf8'),
    has: (name) => fs.existsSync(path(name)),
    start: begin,
    run: (...args) => begin(...args).ended,
    /** Runs with the JSON reporter, and sums the tests up as `✓ title`, `✗ title` or `- title`. */
    async results(args = [], env = {}, bin = 'specford') {
      const run = await begin(
        ['--reporter', 'json', ...(typeof args === 'string' ? args.split(' ') : args)],
        env,
        bin,
      ).ended;
      if (!run.stdout) throw new Error(`No results, and exit code ${run.code}:\n${run.stderr}`);
      const json = JSON.parse(run.stdout);
      const skipped = new Set(json.pending.map((test) => JSON.stringify(test)));
      const markOf = (test) =>
        test.err.message !== undefined ? '✗' : skipped.has(JSON.stringify(test)) ? '-' : '✓';
      const errors = json.failures.map(({ err }) => err.message);
      return {
        ...run,
        json,
        errors,
        tests: json.tests.map((test) => `${markOf(test)} ${test.title}`),
      };
    },
  };
}

export function expectExit(run, code) {
  if (run.code !== code)
    throw new Error(`Expected exit code ${code}, but got ${run.code}:\n${run.output}`);
  return run;
}

/** Skips a suite that needs a system package which is missing. In CI, that is a failure. */
export function requireCommands(suite, ...commands) {
  const folders = [...process.env.PATH.split(':'), '/usr/sbin'];
  const find = (names) =>
    names
      .split('|')
      .flatMap((name) => folders.map((folder) => join(folder, name)))
      .find((file) => fs.existsSync(file));
  const missing = commands.filter((names) => !find(names));
  if (missing.length === 0) return commands.map(find);
  if (process.env.CI) throw new Error(`CI must have ${missing.join(', ')} installed.`);
  console.log(`      Skipped, since ${missing.join(' and ')} is not installed.`);
  return suite.skip();
}

export const requireWebKit = (suite, ...more) =>
  requireCommands(suite, 'WebKitWebDriver', 'gjs', 'Xvfb', ...more);

/** The processes whose command line holds `text`. */
export function processesWith(text) {
  const lines = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,stat=,args='], {
    encoding: 'utf8',
  }).split('\n');
  const matches = lines
    .map((line) => /^\s*(\d+) +([^Z ]\S*) +(.*)$/.exec(line))
    .filter((match) => match?.[3].includes(text));
  return matches.map(([, pid, , args]) => ({ pid: Number(pid), args }));
}
