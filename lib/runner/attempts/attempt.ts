import { displayPath } from '../../base/files/display-path';
import type { Entry, PlannedFeature, PlannedTest, Subject } from '../../ipc/messages';
import type { Crash } from '../workers/worker-process';

const blank = (subject: Subject, state: Entry['state']): Entry => ({
  ...subject,
  state,
  startedAt: Date.now(),
  duration: 0,
  earlierErrors: [],
  steps: [],
  evidence: [],
});

/** For a test that a failed hook, or a crash, kept from running. */
export const skippedEntry = (
  { id, kind, suites, title }: PlannedTest,
  feature: PlannedFeature,
): Entry => blank({ id, kind, suites, title, file: displayPath(feature.file) }, 'skipped');

export const crashEntry = ({ reason, since }: Crash, subject: Subject): Entry => ({
  ...blank(subject, 'failed'),
  startedAt: since,
  duration: Date.now() - since,
  error: { name: 'Error', message: reason, frames: subject.file ? [subject.file] : [] },
});

/** Stands in when a worker is lost between a feature's tests. */
export const betweenTests = (feature: PlannedFeature): Subject => ({
  id: `${feature.id}+crash`,
  kind: 'hook',
  file: displayPath(feature.file),
  suites: feature.tests[0]?.suites.slice(0, 1) ?? [],
  title: 'between tests',
});
