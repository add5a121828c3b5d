import { displayPathFrom } from '../base/files/display-path';
import type { Dependencies, Plan } from '../ipc/plan';
import type { RunResults } from '../report/results';
import type { ResultsFolder } from '../report/results-folder';
import { describeFeatures } from './features';
import type { Member, Site } from './model';
import { describeMembers } from './reference/members';
import { Results } from './results';

interface Suite {
  cwd: string;
  plans: Plan[];
  dependencies: Dependencies;
  /** Hides the passwords that the run has used. */
  mask(text: string): string;
}

/** The model of a suite that has been loaded and perhaps run, with the pictures that it names. */
export function describeSite(
  { cwd, plans, dependencies, mask }: Suite,
  ran: { run: RunResults; folder: ResultsFolder } | undefined,
  showsPrivate: boolean,
): { site: Site; pictures: Map<string, Buffer> } {
  const results = ran && new Results(ran.folder);
  const display = (file: string): string => displayPathFrom(cwd, file);
  const run = results && { results: ran.run.results, describe: results.of.bind(results) };
  const features = describeFeatures(
    plans.flatMap((plan) => plan.features),
    run,
    mask,
    display,
  );
  const { helper, selector, define } = describeMembers(plans, dependencies, features);
  const shown = (members: Member[]): Member[] =>
    members
      .filter(({ isPrivate }) => showsPrivate || !isPrivate)
      .map((member) => {
        const { name, file, address, usedBy } = member;
        const masked = JSON.stringify(member, (_, value: unknown) =>
          typeof value === 'string' ? mask(value) : value,
        );
        return { ...(JSON.parse(masked) as Member), name, file: display(file), address, usedBy };
      });
  const site: Site = {
    version: 1,
    run: ran && { startedAt: ran.run.startedAt, duration: ran.run.duration },
    features: features.map(({ feature }) => feature),
    helpers: shown(helper),
    selectors: shown(selector),
    defines: shown(define),
  };
  return { site, pictures: results?.pictures ?? new Map<string, Buffer>() };
}
