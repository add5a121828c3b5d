import { resolve } from 'node:path';
import { createCoverageMap } from 'istanbul-lib-coverage';
import { countOf } from '../../base/text/count-of';
import type { Coverage } from '../results';
import type { ResultsFolder } from '../results-folder';

const [JSON_FILE, LCOV_FILE] = ['coverage/coverage-final.json', 'coverage/lcov.info'];

/** Writes the sum of these in Istanbul's format and as lcov. Gives a line that sums it up. */
export async function writeCoverage(parts: Coverage[], folder: ResultsFolder): Promise<string> {
  const coverageMap = createCoverageMap();
  for (const data of parts.flatMap((part) => Object.values(part))) {
    const path = resolve(data.path);
    coverageMap.addFileCoverage({ ...structuredClone(data), path });
  }
  const { length } = coverageMap.files();
  if (length === 0)
    return 'There is no coverage: no page in a local Chromium ran a script that is, or maps to, a file of this project.';
  folder.write(JSON_FILE, JSON.stringify(coverageMap));
  const { createContext } = await import('istanbul-lib-report');
  const Lcov = require('istanbul-reports/lib/lcovonly') as new (options: object) => {
    execute(context: object): void;
  };
  // The folder lists what it has written, so it makes the file first.
  folder.write(LCOV_FILE, '');
  new Lcov({ file: LCOV_FILE }).execute(createContext({ dir: folder.path, coverageMap }));
  const { pct, total } = coverageMap.getCoverageSummary().lines;
  return `The pages ran ${pct}% of ${countOf(total, 'line')} in ${countOf(length, 'file')}. The coverage is in ${folder.display('coverage')}`;
}
