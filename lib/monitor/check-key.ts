import type { PlannedFeature } from '../ipc/plan';
import { fullTitleOf } from '../report/results';

/** How many earlier tests in its file have the same full title as the test with this id. */
function namesakesBefore(id: string, features: PlannedFeature[]): number {
  const file = features.find(({ tests }) => tests.some((test) => test.id === id))?.file;
  const tests = features
    .filter((feature) => feature.file === file)
    .flatMap((feature) => feature.tests);
  const index = tests.findIndex((test) => test.id === id);
  const titles = tests.map(fullTitleOf);
  return titles.slice(0, Math.max(0, index)).filter((title) => title === titles[index]).length;
}

/** How the history stores a test. Unlike the test's id, this stays the same as other tests come and go. */
export const checkKey = (
  { id, file }: { id: string; file: string },
  title: string,
  features: PlannedFeature[],
): string => `${file}\n${title}\n${namesakesBefore(id, features)}`;
