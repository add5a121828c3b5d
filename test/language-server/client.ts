import { pathToFileURL } from 'node:url';
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { eventually, project, ROOT } from '../support/project';

/** Marks the cursor in a text. */
const CURSOR = '‸';

/** An editor's end of `specford lsp`, in a project with these files. */
export async function openEditor(files, initializationOptions?) {
  const made = project(files);
  const child = spawn(process.execPath, [join(ROOT, 'bin/specford.js'), 'lsp', '--stdio'], {
    cwd: made.folder,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const [texts, published] = [new Map(), new Map()];
  let version = 0;
  connection.onNotification(
    'textDocument/publishDiagnostics',
    (params) => void published.set(params.uri, params),
  );
  connection.listen();
  const uriOf = (name) => pathToFileURL(made.path(name)).href;
  const nameOf = (uri) => decodeURIComponent(uri.slice(uriOf('').length + 1));
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: uriOf(''),
    capabilities: { workspace: { workspaceEdit: { resourceOperations: ['rename'] } } },
    initializationOptions,
  });
  await connection.sendNotification('initialized', {});
  const textOf = (name) => texts.get(name) ?? made.read(name);
  const applied = (name, edits) =>
    TextDocument.applyEdits(TextDocument.create('', '', 0, textOf(name)), edits);

  /** Gives a file this text in the editor, and the means to ask about the place of its cursor. */
  function edit(marked, name = 'features/a.spec') {
    const [text, uri, own] = [marked.replace(CURSOR, ''), uriOf(name), ++version];
    if (texts.has(name))
      void connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version: own },
        contentChanges: [{ text }],
      });
    else
      void connection.sendNotification('textDocument/didOpen', {
        textDocument: { uri, version: own, text, languageId: 'specford' },
      });
    texts.set(name, text);
    const position = TextDocument.create('', '', 0, text).positionAt(marked.indexOf(CURSOR));
    const ask = (method, more = {}) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri },
        position,
        ...more,
      });
    const diagnostics = async (isFinal = () => true) => {
      const latest = () => published.get(uri);
      await eventually(
        () => latest()?.version === own && isFinal(latest().diagnostics),
        () => `other diagnostics than ${JSON.stringify(latest())}`,
        30_000,
      );
      return latest().diagnostics;
    };
    return {
      ask,
      diagnostics,
      labels: async () => (await ask('completion')).map(({ label }) => label),
      hover: async () => (await ask('hover'))?.contents.value,
      definitions: async () =>
        (await ask('definition')).map(
          ({ uri: target, range: { start } }) =>
            `${nameOf(target)}:${start.line + 1}:${start.character + 1}`,
        ),
      /** The text after the first fix of the first mistake. */
      async fixed() {
        const [first] = await diagnostics();
        const [fix] = await ask('codeAction', {
          range: first.range,
          context: { diagnostics: [first] },
        });
        return applied(name, fix.edit.changes[uri]);
      },
      /** The new text of each file that changes. */
      async renamed(newName) {
        const { changes = {}, documentChanges = [] } = await ask('rename', { newName });
        return Object.fromEntries([
          ...Object.entries(changes).map(([target, edits]) => [
            nameOf(target),
            applied(nameOf(target), edits),
          ]),
          ...documentChanges.map(({ oldUri, newUri, textDocument, edits }) =>
            oldUri
              ? [nameOf(oldUri), `→ ${nameOf(newUri)}`]
              : [nameOf(textDocument.uri), applied(nameOf(textDocument.uri), edits)],
          ),
        ]);
      },
      refusal: (newName) =>
        ask('rename', { newName }).then(
          () => 'It was renamed.',
          ({ message }) => message,
        ),
      formatted: async () =>
        applied(name, await ask('formatting', { options: { tabSize: 2, insertSpaces: true } })),
    };
  }

  async function close() {
    await connection.sendRequest('shutdown');
    await connection.sendNotification('exit');
    await eventually(() => child.exitCode !== null, 'the server to end');
    connection.dispose();
    return child.exitCode;
  }
  return { ...made, edit, close };
}
