import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import { isTextType } from '../base/text/is-text-type';
import { digest } from '../base/text/digest';
import { REFERENCE_PREFIX } from '../base/text/reference';
import type { RunEvidence } from './evidence/run-evidence';
import { withEachFile, type Attachment, type TestResult } from './results';

const OWN_FILE = /^[\da-f]{16}\.\w+$/;
/** In bytes. */
const LONGEST_EXCERPT = 2000;
const EXTENSIONS: Record<string, string | undefined> = {
  'image/png': '.png',
  'image/jpeg': '.jpg',
};

/** The files that a large report loads when it is asked to: `report-files` for `report.html`. */
export class ReportFolder {
  private readonly path: string;
  private readonly home: string;

  constructor(
    private readonly evidence: RunEvidence,
    report: string,
  ) {
    this.home = dirname(resolve(evidence.folder.path, report));
    this.path = join(this.home, `${basename(report, extname(report))}-files`);
  }

  /** Removes the files of the report that is being replaced. */
  clear(): void {
    for (const name of existsSync(this.path) ? readdirSync(this.path) : [])
      if (OWN_FILE.test(name)) rmSync(join(this.path, name), { force: true });
  }

  /** A script for each trace. Gives their addresses, by the traces' references. */
  async writeTraces(): Promise<Record<string, string>> {
    const scripts: Record<string, string> = {};
    for await (const { trace, resources, shared } of this.evidence.traces()) {
      const data = [resources, shared].map((map) => JSON.stringify(Object.fromEntries(map)));
      scripts[trace] = this.write(`${digest(trace, 16)}.js`, `addResources(${data.join()});\n`);
    }
    return scripts;
  }

  /** Gives the results with an address for each picture and attachment. */
  async writeFiles(): Promise<TestResult[]> {
    const { evidence } = this;
    const addressed = new Map<TestResult, TestResult>();
    for await (const result of evidence.inTurn()) {
      const attachments = result.attachments?.map((one) => this.withExcerpt(one));
      addressed.set(
        result,
        withEachFile({ ...result, attachments }, (name, type) => this.addressFor(name, type)),
      );
    }
    return evidence.run.results.map((result) => addressed.get(result) as TestResult);
  }

  private withExcerpt(attachment: Attachment): Attachment {
    const bytes = isTextType(attachment.type) && this.evidence.bytesOf(attachment.file);
    if (!bytes) return attachment;
    const more = bytes.length > LONGEST_EXCERPT ? '…' : '';
    return { ...attachment, excerpt: bytes.toString('utf8', 0, LONGEST_EXCERPT) + more };
  }

  private addressFor(name: string, type: string): string | undefined {
    const { folder } = this.evidence;
    const isFile = !name.startsWith('data:') && !name.startsWith(REFERENCE_PREFIX);
    // Beside the report, the test's own folder serves.
    if (isFile && this.home === folder.path)
      return folder.holds(name) ? this.addressOf(join(folder.path, name)) : undefined;
    const bytes = this.evidence.bytesOf(name);
    return bytes && this.write(digest(name, 16) + (EXTENSIONS[type] ?? '.bin'), bytes);
  }

  private write(name: string, content: string | Buffer): string {
    return this.addressOf(this.evidence.folder.write(join(this.path, name), content));
  }

  private addressOf(file: string): string {
    return `./${relative(this.home, file).split(sep).map(encodeURIComponent).join('/')}`;
  }
}
