import type { RunResults } from '../report/results';
import type { ResultsFolder } from '../report/results-folder';
import type { Session } from '../runner/runner';
import { describeFeatures } from './features';
import type { Member, Site } from './model';
import { describeMembers } from './reference/members';
import { Results } from './results';

/** The model of a suite that has been loaded and perhaps run, with the pictures that it names. */
export function describeSite(
  session: Session,
  ran: { run: RunResults; folder: ResultsFolder } | undefined,
  showsPrivate: boolean,
): { site: Site; pictures: Map<string, Buffer> } {
  const results = ran && new Results(ran.folder);
  const mask = (text: string): string => session.mask(text);
  const run = results && { results: ran.run.results, describe: results.of.bind(results) };
  const features = describeFeatures(session.features, run, mask);
  const { helper, selector } = describeMembers(session.plans, session.dependencies, features);
  const shown = (members: Member[]): Member[] =>
    members
      .filter(({ isPrivate }) => showsPrivate || !isPrivate)
      .map((member) => {
        const { name, file, address, usedBy } = member;
        const masked = JSON.stringify(member, (_, value: unknown) =>
          typeof value === 'string' ? mask(value) : value,
        );
        return { ...(JSON.parse(masked) as Member), name, file, address, usedBy };
      });
  const site: Site = {
    version: 1,
    run: ran && { startedAt: ran.run.startedAt, duration: ran.run.duration },
    features: features.map(({ feature }) => feature),
    helpers: shown(helper),
    selectors: shown(selector),
  };
  return { site, pictures: results?.pictures ?? new Map<string, Buffer>() };
}
