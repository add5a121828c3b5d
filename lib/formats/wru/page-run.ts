import { dirname, join } from 'node:path';
import { AssertionError } from 'chai';
import { now } from '../../base/clock';
import { displayPath } from '../../base/files/display-path';
import { escapeRegExp } from '../../base/text/escape-regexp';
import { printable } from '../../base/text/printable';
import type { Browser } from '../../dsl/browser/browser';
import { scriptFor } from '../../dsl/browser/evaluate';
import { sleep } from '../../dsl/calls/stepping';
import { subjectOf } from '../../dsl/calls/subject';
import { host } from '../../dsl/host';
import { BLANK, Files, framesIn, ORIGIN } from './files';
import { installWru, type Problem, type Status } from './in-page';
import { AS_OURS, scriptsFor } from './scripts';

const POLL = 5;
const LIBRARY = /\/wru(\.(min|max|dom|console))*\.js([?#].*)?$/i;

/** One failure for all that went wrong in a test, at the line of the first. */
export function toError([first, ...others]: Problem[]): Error | undefined {
  if (!first) return undefined;
  const more = others.slice(0, 20).map(({ message, stack }) => {
    const [place] = framesIn(stack);
    return `\n  And${place ? ` at ${displayPath(place)}` : ''}: ${message}`;
  });
  const error = new (first.message.startsWith('Assertion failed') ? AssertionError : Error)(
    first.message + more.join(''),
  );
  error.stack = [
    `${error.name}: ${error.message}`,
    ...framesIn(first.stack).map((frame) => `    at ${frame}`),
  ].join('\n');
  return error;
}

/** One wru file, in its page. */
export class PageRun {
  /** As of the latest look. */
  status!: Status;
  private readonly files: Files;
  private readonly scripts: ReturnType<typeof scriptsFor> | undefined;
  private page: string | undefined;
  private problems: Problem[] = [];

  /** Throws a syntax error in the file, or in one that it requires. */
  constructor(
    private readonly file: string,
    private readonly browser: Browser,
  ) {
    this.files = new Files(file);
    this.scripts = /\.html?$/i.test(file) ? undefined : scriptsFor(file, this.files);
  }

  /** Gives what went wrong as the file loaded. */
  load(page: string | undefined): Problem[] {
    this.page = page;
    const { browser, files, file } = this;
    for (const pattern of [new RegExp(`^${escapeRegExp(ORIGIN)}/`), LIBRARY])
      browser.route(pattern, ({ url }) => files.answer(url));
    const source = scriptFor(installWru, [ORIGIN]) + AS_OURS;
    subjectOf(browser).tab.call('addScript', { source }, { what: 'add wru', isUnreported: true });
    this.open(
      this.scripts
        ? (this.page ?? files.addressOf(join(dirname(file), BLANK)))
        : files.addressOf(file),
      '',
    );
    let opened = '';
    // A page may define its tests once its own modules have come.
    for (const end = now() + host.settings.wait; ; sleep(POLL)) {
      const { names, opens } = this.look();
      if (opens && !opened)
        this.open(
          new URL((opened = opens), files.addressOf(join(process.cwd(), BLANK))).href.replace(
            /^file:\/\//,
            ORIGIN,
          ),
          opened,
        );
      else if (names.length > 0 || this.problems.length > 0 || now() > end)
        return this.problems.splice(0);
    }
  }

  /** Runs the test with this number or, without one, `wru.after`. `allow` is told how long an `async` may yet take. */
  run(index: number | undefined, allow: (time: number) => void): Problem[] {
    this.script(index === undefined ? '__specfordWru.runAfter()' : `__specfordWru.run(${index})`);
    for (let allowed = 0; this.look().isBusy; sleep(POLL)) {
      const { due } = this.status;
      if (now() + due > allowed + 100) allow(due);
      allowed = Math.max(allowed, now() + due);
    }
    return this.problems.splice(0);
  }

  private open(address: string, opened: string): void {
    this.browser.visit(address);
    const { status = 200 } = subjectOf(this.browser).tab.state;
    if (status >= 400) throw new Error(`The page ${address} answered with status ${status}.`);
    for (const source of this.scripts?.(this.page ?? '', opened) ?? []) this.script(source, true);
    this.script('__specfordWru.callTemplate(); __specfordWru.isFirstPage = true');
  }

  private script(source: string, mayThrow = false): string | undefined {
    const { tab } = subjectOf(this.browser);
    const { value, thrown } = tab.call(
      'runScript',
      { source },
      { what: "run wru's test", isUnreported: true },
    );
    if (thrown && !mayThrow) throw new Error(`Could not run wru in the page: ${thrown.message}`);
    if (thrown) this.problems.push(thrown);
    return value;
  }

  private look(): Status {
    const json = this.script(
      'window.__specfordWru && __specfordWru.isFirstPage && __specfordWru.status()',
    );
    if (!json)
      throw new Error(`The page left for ${this.browser.url}, and took the tests with it.`);
    this.status = JSON.parse(json) as Status;
    for (const line of this.status.logs) process.stdout.write(`${printable(line)}\n`);
    this.problems.push(...this.status.problems);
    return this.status;
  }
}
