import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { jsonScript } from './markup';
import type { RunResults } from './results';
import { THEME } from './style';

/** lib/report/viewer, as it has been built. */
const built = (file: string): string => readFileSync(join(__dirname, file), 'utf8');

/**
 * One page that needs no other file. Its script builds every node from text, so no text is markup.
 * Snapshots inherit its policy, under which they can neither run nor fetch anything.
 */
export function toHtml({ resources = {}, ...run }: RunResults): string {
  const script = built('viewer.js');
  const hash = createHash('sha256').update(script).digest('base64');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'; base-uri 'none'; form-action 'none'">
<meta http-equiv="x-dns-prefetch-control" content="off">
<meta name="viewport" content="width=device-width">
<title>Specford report</title>
<style>${THEME}${built('viewer.css')}</style>
<body>
<noscript>This report needs JavaScript.</noscript>
${jsonScript('results', run).html}
${jsonScript('resources', resources).html}
<script>${script}</script>
</body>
</html>
`;
}
