import { join } from 'node:path';
import { printable } from '../../base/text/printable';
import { outcomeOf } from '../request-outcome';
import { withEachPicture, type TestResult, type UserEvidence } from '../results';
import type { EvidenceFiles } from './evidence-files';

const asLines = (lines: string[]): string => lines.map((line) => `${printable(line)}\n`).join('');

/**
 * Writes a result's images and pages to disk, so that a long run does not keep them in memory. Gives a copy that names the files.
 * `testFolder` is called only if there is something to write.
 */
export function saveEvidence(
  result: TestResult,
  pages: UserEvidence[],
  files: EvidenceFiles,
  testFolder: () => string,
): TestResult {
  const hasPictures = !!result.comparison || result.steps.some((step) => step.screenshot);
  if (pages.length === 0 && !hasPictures) return result;
  const name = testFolder();
  const save = (file: string, content: string | Buffer): string =>
    files.write(join(name, file), content);
  let pictured = 0;
  const steps = result.steps.map((step) =>
    step.screenshot
      ? {
          ...step,
          screenshot: save(`step-${++pictured}.jpg`, Buffer.from(step.screenshot, 'base64')),
        }
      : step,
  );
  const comparison =
    result.comparison &&
    withEachPicture(result.comparison, (image, role) =>
      save(`screenshot.${role}.png`, Buffer.from(image, 'base64')),
    );
  const prefixes = new Set<string>();
  const evidence = pages.map(
    ({ user, url, hasFailed, screenshot, html, outline, console, failedRequests }, index) => {
      const plain = [
        ...files.secrets
          .mask(user)
          .toLowerCase()
          .replace(/[^\p{L}\p{N}]+/gu, '-'),
      ]
        .slice(0, 40)
        .join('');
      const prefix = prefixes.has(plain) ? `${plain}-${index + 1}` : plain;
      prefixes.add(prefix);
      if (html !== undefined) save(`${prefix}.html`, html);
      if (outline) save(`${prefix}.outline.txt`, asLines([outline]));
      save(
        `${prefix}.console.txt`,
        asLines(console.map(({ level, text }) => `[${level}] ${text}`)),
      );
      const outcomes = failedRequests.map(
        (request) => `${request.method} ${request.url} ${outcomeOf(request)}`,
      );
      save(`${prefix}.failed-requests.txt`, asLines(outcomes));
      return {
        user,
        url,
        hasFailed,
        screenshot: screenshot && save(`${prefix}.png`, Buffer.from(screenshot, 'base64')),
        outline,
        console,
        failedRequests: failedRequests.map(({ headers: _, ...request }) => request),
      };
    },
  );
  const evidenceFolder = pages.length > 0 ? files.folder.display(name) : undefined;
  return { ...result, steps, comparison, evidence, evidenceFolder };
}
