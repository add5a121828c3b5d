// How long the language server takes to answer, each time straight after a change to a long file.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';

export const EDITOR_FILES = {
  'env.js': 'exports.helpers = { reset() {} };',
  'features/steps.spec': 'define enter who:\n  visit /:\n  remember url as here\n',
};

const scenario = (n) => `scenario 'Number ${n}':
  do enter 'Ann'
  remember unique as mark
  visit /list:
    fill field 'New' mark
    click button 'Remove' in the row with mark
    after text 'Back to ' + here exists
    3 rows exist
  -- A comment

`;

/** Each is asked about `here`, in the last scenario. */
const REQUESTS = {
  completion: {},
  hover: {},
  definition: {},
  rename: { newName: 'there' },
  documentSymbol: {},
  formatting: { options: {} },
  'semanticTokens/full': {},
};

/** Gives the milliseconds of each round, by request. `diagnostics` is from a change to its mistakes. */
export async function answerTimes({ args, cwd }, lines, rounds) {
  const child = spawn(process.execPath, args, { cwd, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  let onChecked;
  const checked = () => new Promise((resolve) => (onChecked = resolve));
  connection.onNotification('textDocument/publishDiagnostics', () => onChecked());
  connection.listen();
  await connection.sendRequest('initialize', {
    rootUri: pathToFileURL(cwd).href,
    capabilities: {},
  });
  const uri = pathToFileURL(join(cwd, 'features/long.spec')).href;
  const text = `use steps\n${Array.from({ length: lines / 10 }, (_, n) => scenario(n)).join('')}`;
  await Promise.all([
    checked(),
    connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, version: 0, languageId: 'specford', text },
    }),
  ]);
  const times = {};
  const end = { line: lines + 1, character: 0 };
  let version = 0;
  for (let round = 0; round < rounds; round++) {
    for (const [name, params] of Object.entries({ ...REQUESTS, diagnostics: undefined })) {
      const [start, checking] = [performance.now(), checked()];
      await connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version: ++version },
        contentChanges: [{ range: { start: end, end }, text: ' ' }],
      });
      const position = { line: lines - 3, character: 29 };
      const answer = await (params
        ? connection.sendRequest(`textDocument/${name}`, {
            textDocument: { uri },
            position,
            ...params,
          })
        : checking);
      if (params && (!answer || answer.length === 0)) throw new Error(`${name} gave nothing.`);
      (times[name] ??= []).push(performance.now() - start);
      await checking;
    }
  }
  child.stdin.end();
  await once(child, 'exit');
  return times;
}
