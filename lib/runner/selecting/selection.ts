import { FileMistakes } from '../../base/files/mistakes';
import { digest } from '../../base/text/digest';
import { didYouMean } from '../../base/text/nearest';
import { UsageError } from '../../base/usage-error';
import type { Plan, PlannedFeature } from '../../ipc/plan';
import type { Shard } from '../../report/results';
import type { Timings } from '../../report/timings';
import type { Display } from './order';
import { hasTag, plainTag, selectUnits, type Criteria, type Unit } from './select';
import { shareOf, weighByTime } from './shard';

/** Which tests to run, and how often. */
export interface Selection extends Criteria {
  shard?: Pick<Shard, 'index' | 'count'>;
  /** Divides the shards by time, in place of their number of tests. */
  timings?: Timings;
  repeat?: number;
  forbidOnly?: boolean;
}

interface Messages {
  display: Display;
  warn(text: string): void;
}

function refuseOnly(places: Plan['exclusives'], display: Display): void {
  if (places.length === 0) return;
  const message = '.only is forbidden here, since it would keep other tests from running.';
  const advice = 'Remove it, or pass --no-forbid-only.';
  throw new FileMistakes(
    places.map((place, index) => ({
      ...place,
      message,
      ...(index === places.length - 1 && { advice }),
    })),
    display,
  );
}

/** A misspelt title or tag would otherwise select too little, and pass. */
function checkNames(features: PlannedFeature[], selection: Selection, { warn }: Messages): void {
  const titles = features.flatMap((feature) => feature.titles);
  const unknown = selection.features?.find((title) => !titles.includes(title));
  if (unknown !== undefined)
    throw new UsageError(
      `No tests found: no feature has the title "${unknown}".${didYouMean(unknown, titles)}`,
    );
  const tags = new Set(
    features.flatMap(({ tests }) => tests.flatMap((test) => test.tags.map(plainTag))),
  );
  const isUnknown = (tag: string): boolean => !tags.has(plainTag(tag));
  const complaint = (tag: string): string =>
    `no test has the tag "${tag}".${didYouMean(tag, [...tags])}`;
  const wanted = selection.tags?.find(isUnknown);
  if (wanted !== undefined) throw new UsageError(`No tests found: ${complaint(wanted)}`);
  for (const tag of selection.skipTags?.filter(isUnknown) ?? []) warn(complaint(tag));
}

type Planned = Pick<Plan, 'features' | 'exclusives'> & { setup?: Pick<Plan['setup'], 'project'> };

/** A project's tags leave tests out as `.only` does, so that what the others depend on still runs. */
function featuresOf({ features, setup }: Planned, { warn }: Messages): PlannedFeature[] {
  if (!setup?.project) return features;
  const { name, tags, skipTags } = setup.project;
  if (tags && !features.some(({ tests }) => tests.some((test) => hasTag(test, tags))))
    warn(`the project ${name} runs nothing here: no test has the tag "${tags.join('" or "')}".`);
  return features.map((feature) => ({
    ...feature,
    tests: feature.tests.map((test) => ({
      ...test,
      chosen: test.chosen && (!tags || hasTag(test, tags)) && !hasTag(test, skipTags),
    })),
  }));
}

const testIdsIn = (units: Unit[]): string[] =>
  units.flat().flatMap(({ tests }) => tests.flatMap(({ id, kind }) => (kind === 'test' ? id : [])));

/** Gives the units to run for each plan. Throws if nothing is selected, or a `dependsOn` cannot be met. */
export function applySelection(
  plans: Planned[],
  selection: Selection,
  messages: Messages,
): { unitsByPlan: Unit[][]; shard?: Shard } {
  const { grep, shard, timings, forbidOnly } = selection;
  if (forbidOnly)
    refuseOnly(
      plans.flatMap(({ exclusives }) => exclusives),
      messages.display,
    );
  checkNames(
    plans.flatMap(({ features }) => features),
    selection,
    messages,
  );
  const unitsByPlan = plans.map((plan) =>
    selectUnits(featuresOf(plan, messages), selection, messages.display),
  );
  const units = unitsByPlan.flat();
  if (units.length === 0)
    throw new UsageError(grep ? `No tests found that match "${grep.text}".` : 'No tests found.');
  if (!shard) return { unitsByPlan };
  const weigh = timings && weighByTime(units, timings, messages.display);
  const share = shareOf(units, shard.index, shard.count, weigh);
  const ids = units.flat().map(({ tests }) => tests.map(({ id }) => id));
  return {
    unitsByPlan: unitsByPlan.map((own) => own.filter((unit) => share.has(unit))),
    shard: {
      ...shard,
      suite: digest(JSON.stringify(ids), 16),
      tests: testIdsIn([...share]),
      total: testIdsIn(units).length,
    },
  };
}
