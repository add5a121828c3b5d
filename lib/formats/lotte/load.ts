import { displayPath } from '../../base/files/display-path';
import { readText } from '../../base/files/read-text';
import { RunningTest } from '../../dsl/calls/running-test';
import { feature } from '../../dsl/feature';
import { host } from '../../dsl/host';
import { compileScript } from '../../loader/compile';
import type { Modules } from '../../loader/modules';
import { assert } from './assert';
import { runningCase } from './case';
import { DocumentQuery, type Resume } from './document-query';
import { mount, rethrowFailure } from './mount';
import { toOpening, type Opening } from './opening';
import { PageRun, type LotteFile } from './page-run';
import { TimerWatch } from './timer-watch';
import { using } from './using';

/** An error in a timer belongs to the case that set it, whichever test is running. */
function claimForCase(error: unknown): boolean {
  const owner = runningCase.getStore();
  if (!owner || owner.reported) return false;
  owner.fail(error);
  return true;
}

function message(resume: Resume, event: string, given: unknown[]): Promise<void> {
  const callback = typeof given.at(-1) === 'function' ? (given.pop() as () => unknown) : () => {};
  const answer = resume(callback) as (error?: Error, ...args: unknown[]) => void;
  return host.ask({ about: 'message', event, args: given }).then(
    (args) => answer(undefined, ...(args as unknown[])),
    (error: Error) => answer(error),
  );
}

/** Runs a Lotte file, and defines the feature that it stands for. */
export async function loadLotteFile(path: string, modules: Modules, args: string[]): Promise<void> {
  Object.assign(globalThis, { phantom: { args } });
  RunningTest.claimStrayError = claimForCase;
  let title: string | undefined;
  const askedWhileLoading: Promise<void>[] = [];
  const file: LotteFile = {
    cases: [],
    // A class for each file, since passthru adds to it.
    Query: class extends DocumentQuery {},
    common: (resume) => ({
      assert,
      using,
      title: (...given: [string?]) => (given.length > 0 ? (title = given[0]) : title),
      base: (...given: [string?]) => (given.length > 0 ? (file.base = given[0]) : file.base),
      message: (event: string, ...given: unknown[]) => {
        const asked = message(resume, event, given);
        if (RunningTest.current) RunningTest.current.follow(asked);
        else askedWhileLoading.push(asked);
      },
    }),
  };
  const openings: (Opening & { base?: string })[] = [];
  let isDefined = false;
  const resume: Resume =
    (block) =>
    (error, ...given: unknown[]) => {
      if (error) throw error;
      block.apply(scope, given);
    };
  const scope = {
    ...file.common(resume),
    open(uri: unknown, ...rest: unknown[]) {
      if (isDefined)
        throw new Error(
          "The file's own open cannot be called once the tests have begun. Call this.open inside a case.",
        );
      openings.push({ ...toOpening(uri, rest), base: file.base });
    },
  };
  const code = compileScript(readText(path), path);
  const timers = new TimerWatch();
  try {
    timers.run(() => modules.run(path, code, scope));
    // An answer's callback may open pages too.
    for (const asked of askedWhileLoading) await asked;
  } finally {
    timers.stop();
  }
  if (openings.length === 0 && !timers.isIdle)
    throw new Error(
      'The file sets a timer but opens no page. Call open at once, and set the timer in its block.',
    );
  isDefined = true;
  modules.defineAs(path, () => {
    feature(
      String(title ?? displayPath(path)),
      { sequential: true, isolate: 'feature' },
      (context) => {
        for (const opening of openings) {
          describe(opening.label, function () {
            let page: PageRun;
            // Mocha takes a suite's tests after this hook, so those that it adds are run.
            before(() => {
              file.base = opening.base ?? file.base;
              page = new PageRun(opening, file);
              page.load(context);
              mount(page, this, file);
            });
            feature.step(`open ${opening.uri}`, () => rethrowFailure(page));
          });
        }
      },
    );
  });
}
