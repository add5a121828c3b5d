import { messageOf } from '../../base/message-of';
import { RunEvidence } from '../../report/evidence/run-evidence';
import type { RunResults } from '../../report/results';
import type { ResultsFolder } from '../../report/results-folder';
import { toStored } from '../../report/stored-results';
import { interruption } from '../interruption';

interface FileReporter {
  file: string;
  description: string;
  /** Gives what else there is to say of the file. */
  write(run: RunResults, folder: ResultsFolder, file: string): Promise<string | undefined>;
}

/** Whatever befalls the evidence, the results are written. */
const withEvidence =
  (
    write: (evidence: RunEvidence, file: string) => Promise<string | undefined>,
  ): FileReporter['write'] =>
  async (run, folder, file) => {
    try {
      const evidence = new RunEvidence(run, folder, interruption.isOutOfTime);
      const note = await write(evidence, file);
      const loss =
        evidence.isCutShort && 'There was no time to save all of its pictures and traces.';
      return [note, loss].filter(Boolean).join(' ');
    } catch (error) {
      await write(new RunEvidence({ ...run, resources: undefined }, folder, () => true), file);
      return `Its pictures and traces could not be saved. ${messageOf(error)}`;
    }
  };

/** Specford's own reporters, which write a file. */
export const FILE_REPORTERS: Record<string, FileReporter> = {
  html: {
    file: 'report.html',
    description: 'a page that opens from disk, with steps and screenshots',
    write: withEvidence(async (evidence, file) => {
      const form = await (await import('../../report/html.js')).writeHtml(evidence, file);
      return form === 'folder' ? 'It is large, so it needs the folders beside it.' : undefined;
    }),
  },
  junit: {
    file: 'junit.xml',
    description: 'XML for CI servers',
    async write(run, folder, file) {
      const { toJunit } = await import('../../report/junit.js');
      return void folder.write(
        file,
        toJunit(run, (name) => folder.display(name)),
      );
    },
  },
};

export const writeShard = withEvidence(
  async (evidence, file) => void (await evidence.folder.writeInParts(file, toStored(evidence))),
);
