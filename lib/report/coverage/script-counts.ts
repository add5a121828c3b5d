import type { CoveredScript } from '../../bridge/records';

type Counts = Pick<CoveredScript, 'url' | 'functions'> & { scriptId: string };

const { mergeScriptCovs } = require('@bcoe/v8-coverage') as {
  mergeScriptCovs: (scripts: Counts[]) => Counts;
};

/** The sum of what every page of every worker has run of each script. */
export class ScriptCounts {
  private readonly byKey = new Map<string, CoveredScript>();

  get scripts(): CoveredScript[] {
    return [...this.byKey.values()];
  }

  add(script: CoveredScript): void {
    const known = this.byKey.get(script.key);
    // A function with a count and no blocks was compiled while V8 was not counting, so which of its lines ran is not known.
    const exact = script.functions.map((one) =>
      one.isBlockCoverage
        ? one
        : { ...one, ranges: one.ranges.map((range) => ({ ...range, count: 0 })) },
    );
    const { functions } = mergeScriptCovs(
      [known?.functions ?? [], exact].map((one) => ({ scriptId: '', url: '', functions: one })),
    );
    this.byKey.set(script.key, { ...script, ...known, functions });
  }
}
