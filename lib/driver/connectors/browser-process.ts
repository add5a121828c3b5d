import { spawnSync, type IOType } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ProcessTree } from '../../base/process-tree';
import { withVariables } from '../../base/system/environment';
import { within } from '../../base/within';
import { CallFailure } from '../call-failure';

const START_TIMEOUT = 30_000;

export const createProfile = (scratch: string): string => mkdtempSync(join(scratch, 'p'));

/** The loader names only the first library that it misses. */
function missingLibraries(output: string, env: NodeJS.ProcessEnv): string[] {
  const [, program = '', first] =
    /(?:^(.+): )?error while loading shared libraries: ([^\s:]+)/m.exec(output) ?? [];
  const listed = program ? spawnSync('ldd', [program], { encoding: 'utf8', env }).stdout : '';
  const text = `${listed ?? ''}\n${output}`;
  const others = text.matchAll(/(\S+\.so[.\d]*)(?: => not found|: cannot open shared object)/g);
  return [...new Set([first ?? [], Array.from(others, ([, name = '']) => name)].flat())];
}

function adviceFor(output: string, env: NodeJS.ProcessEnv): string {
  const missing = missingLibraries(output, env);
  if (missing.length > 0) {
    return `It lacks a system library: ${missing.join(', ')}. Install the browser with your package manager, which brings them.`;
  }
  if (/X server|DISPLAY/.test(output))
    return 'There is no display. Leave out --headed, or use xvfb-run.';
  if (/sandbox/i.test(output)) {
    return (
      'It cannot set up its sandbox here. Install Chromium or Chrome with your package manager, ' +
      'or allow user namespaces (on Ubuntu: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0). ' +
      'If you trust the pages, pass --no-sandbox.'
    );
  }
  return 'Name a working browser with --browser-path, or fetch one with `specford install`.';
}

interface Options {
  headed: boolean;
  env?: NodeJS.ProcessEnv;
  input?: IOType;
  /** Those after standard error. */
  pipes?: IOType[];
  /** What to do about its output, if it does not start and the connector knows better. */
  adviceFor?: (output: string) => string | undefined;
}

/** A browser on this machine, with its throwaway profile. */
export class BrowserProcess {
  readonly tree: ProcessTree;
  /** The end of what it wrote to standard error. */
  output = '';

  constructor(
    private readonly executable: string,
    args: string[],
    private readonly profile: string,
    private readonly options: Options,
  ) {
    this.tree = new ProcessTree(executable, args, {
      stdio: [options.input ?? 'ignore', 'ignore', 'pipe', ...(options.pipes ?? [])],
      env: withVariables(process.env, options.env ?? {}),
      cwd: profile,
      windowsHide: !options.headed,
    });
    this.tree.child.stderr?.on('data', (chunk: Buffer) => {
      this.output = (this.output + chunk.toString()).slice(-20_000);
    });
  }

  /** What `ready` gives, or an explanation of why the browser never got that far. */
  async started<T extends object>(ready: Promise<T>): Promise<T> {
    const outcome = await within(
      START_TIMEOUT,
      Promise.race([ready.catch(() => this.tree.ended), this.tree.ended]),
    );
    if (typeof outcome === 'object') return outcome;
    const { stderr } = this.tree.child;
    // Its last output can arrive after its exit event.
    if (stderr?.readable)
      await within(200, new Promise((resolve) => stderr.once('close', resolve)));
    await this.end();
    const lines = this.output.trim().split('\n').filter(Boolean);
    // A stack trace can follow the line that says why.
    const fatal = lines.filter((line) => /FATAL/.test(line));
    const lastLines = (fatal.length > 0 ? fatal : lines).slice(-5);
    const advice =
      this.options.adviceFor?.(this.output) ??
      adviceFor(this.output, { ...process.env, ...this.options.env });
    throw new CallFailure(
      `the browser at ${this.executable} did not start (${outcome ?? 'no answer in 30 s'})`,
      { details: [...lastLines, ...advice.split('\n')] },
    );
  }

  /** Nothing in the profile is worth a clean shutdown, which takes far longer. */
  async end(): Promise<void> {
    await this.tree.kill();
    try {
      rmSync(this.profile, { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // The command removes the folder above it when it ends.
    }
  }
}
