// Started by ../vscode.test.ts, in a folder that has the workspace and the editor's settings.
const { resolve } = require('node:path');

const editor = [
  '"$CODE_SERVER/bin/node" "$CODE_SERVER/share/code-server/out/node/entry.js"',
  '--config editor/config.yaml --user-data-dir editor --extensions-dir editor/extensions',
].join(' ');
const flags = '--disable-telemetry --disable-update-check --bind-addr 127.0.0.1:$PORT';

exports.config = {
  server: {
    command: `${editor} --install-extension "$VSIX" && exec ${editor} ${flags}`,
    cwd: resolve('.'),
    env: { EXTENSIONS_GALLERY: '{}', HOME: resolve('.') },
    ready: '/healthz',
  },
  viewport: { width: 1400, height: 900 },
  wait: 40_000,
  timeout: 120_000,
};
