import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PackedResource } from './evidence/resources';
import type { RunEvidence } from './evidence/run-evidence';
import { jsonScript } from './markup';
import { ReportFolder } from './report-folder';
import type { RunResults, TestResult } from './results';
import { THEME } from './style';

interface Content {
  results: TestResult[];
  resources?: Record<string, PackedResource>;
  /** For a report that is a folder: the address of each trace's script, by its reference. */
  scripts?: Record<string, string>;
}

/** lib/report/viewer, as it has been built. */
const built = (file: string): string => readFileSync(join(__dirname, file), 'utf8');

/** The page's script builds every node from text, so no text is markup. */
function pageFor(run: RunResults, { results, resources = {}, scripts }: Content): string {
  const script = built('viewer.js');
  const hash = createHash('sha256').update(script).digest('base64');
  // A page on disk may load a script, and may not fetch.
  const [pictures, traces] = scripts ? [" 'self' file:", " 'strict-dynamic'"] : ['', ''];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:${pictures}; font-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'${traces}; base-uri 'none'; form-action 'none'">
<meta http-equiv="x-dns-prefetch-control" content="off">
<meta name="viewport" content="width=device-width">
<title>Specford report</title>
<style>${THEME}${built('viewer.css')}</style>
<body>
<noscript>This report needs JavaScript.</noscript>
${jsonScript('results', { ...run, results, resources: undefined, coverage: undefined }).html}
${jsonScript('resources', resources).html}
${jsonScript('scripts', scripts ?? {}).html}
<script>${script}</script>
</body>
</html>
`;
}

/** Writes one page that needs no other file or, for a large run, a page that loads its evidence when asked. Says which. */
export async function writeHtml(evidence: RunEvidence, file: string): Promise<'page' | 'folder'> {
  const { run, folder } = evidence;
  const beside = new ReportFolder(evidence, file);
  beside.clear();
  if (evidence.isLarge) {
    const scripts = await beside.writeTraces();
    folder.write(file, pageFor(run, { scripts, results: await beside.writeFiles() }));
    return 'folder';
  }
  const results = evidence.embedded();
  const resources: Content['resources'] = {};
  for await (const parts of evidence.traces())
    Object.assign(resources, Object.fromEntries(parts.resources));
  folder.write(file, pageFor(run, { results, resources }));
  return 'page';
}
