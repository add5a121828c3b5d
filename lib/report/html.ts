import { createHash } from 'node:crypto';
import type { RunResults } from './results';
import { REPORT_STYLE } from './style';

/** lib/report/viewer, bundled at build time. */
declare const VIEWER_SCRIPT: string;

/** One page that needs no other file. Its script builds every node from text, so no text is markup. */
export function toHtml(run: RunResults): string {
  const data = JSON.stringify(run).replaceAll('<', '\\u003c');
  const hash = createHash('sha256').update(VIEWER_SCRIPT).digest('base64');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<meta name="viewport" content="width=device-width">
<title>Specford report</title>
<style>${REPORT_STYLE}</style>
<body>
<noscript>This report needs JavaScript.</noscript>
<script type="application/json" id="results">${data}</script>
<script>${VIEWER_SCRIPT}</script>
</body>
</html>
`;
}
