import { existsSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { TestResult } from '../results';

const SUFFIX = '-screenshots';
/** A baseline's name is followed by its browser and its system. */
const PLATFORM = /-[^-/\\]+-[^-/\\]+\.png$/;

export interface Usage {
  cwd: string;
  results: TestResult[];
  /** The paths that `matchScreenshot` has asked for, without their platforms. */
  used: Set<string>;
  /** All that the env files have, also those that did not run. */
  projectNames: string[];
}

/** `unknown` where a test that might use it did not run to its end. */
export function useOf(
  baseline: string,
  { cwd, results, used, projectNames }: Usage,
): 'used' | 'unused' | 'unknown' {
  if (used.has(baseline.replace(PLATFORM, '').normalize())) return 'used';
  const folder = dirname(baseline);
  const project = folder.endsWith(SUFFIX) ? undefined : basename(folder);
  const testFile = (project ? dirname(folder) : folder).slice(0, -SUFFIX.length);
  if (!existsSync(testFile)) return 'unused';
  const ofFile = results.filter(({ file }) => resolve(cwd, file) === testFile);
  const isOfProject = project !== undefined && projectNames.includes(project);
  const tests = isOfProject ? ofFile.filter((result) => result.project === project) : ofFile;
  return tests.length > 0 && tests.every(({ state }) => state === 'passed') ? 'unused' : 'unknown';
}
