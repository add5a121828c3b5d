import { once } from 'node:events';
import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import {
  createConnection,
  DidChangeWatchedFilesNotification,
  LSPErrorCodes,
  ResponseError,
  TextDocuments,
  TextDocumentSyncKind,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionParams,
  type Connection,
  type InitializeParams,
  type Location,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { messageOf } from '../base/message-of';
import { UsageError } from '../base/usage-error';
import { formatSpec } from '../formats/spec/formatting/format';
import { coloursOf, TOKEN_TYPES } from './features/colours';
import { completionsAt } from './features/completion';
import { definitionAt, referencesAt, type Place } from './features/definition';
import { diagnosticsFor } from './features/diagnostics';
import { hoverAt } from './features/hover';
import { outlineOf } from './features/outline';
import { quickFixesFor } from './features/quick-fixes';
import { prepareRename, rename, type Renaming } from './features/rename';
import { Env, readEnvAhead } from './project/env';
import { Files } from './project/files';
import { LoadedEnvs } from './project/loaded-envs';
import type { OpenFile } from './project/open-file';
import { placeOf } from './ranges';
import { warmUp } from './warm-up';

/** Long enough for the requests that follow a keystroke to be answered first. */
const CHECK_DELAY = 10;

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: 'utf-16',
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: ['.', "'"] },
  hoverProvider: true,
  documentSymbolProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: ['quickfix'] },
  documentFormattingProvider: true,
  semanticTokensProvider: { legend: { tokenTypes: TOKEN_TYPES, tokenModifiers: [] }, full: true },
};

/** A text that has never been saved counts as a file of the working directory. */
const pathOf = (uri: string): string =>
  uri.startsWith('file:') ? resolve(fileURLToPath(uri)) : resolve(encodeURIComponent(uri));

function formatting({ file: { text, lines } }: OpenFile): TextEdit[] {
  const formatted = formatSpec(text);
  if (typeof formatted !== 'string' || formatted === text) return [];
  const end = { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
  return [{ range: { start: { line: 0, character: 0 }, end }, newText: formatted }];
}

/** Joins the protocol's messages to the features. */
class LanguageServer {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly files = new Files();
  private client: ClientCapabilities = {};
  private loadedEnvs: LoadedEnvs | undefined;
  /** The addresses of the files that are still to be checked, the latest to change first. */
  private unchecked: string[] = [];
  private checking: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly variables: NodeJS.ProcessEnv,
    private readonly signal: AbortSignal,
  ) {}

  listen(): void {
    const { connection, documents, files } = this;
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => this.watchFiles());
    connection.onDidChangeWatchedFiles(() => this.checkAll());
    documents.onDidSave(() => this.checkAll());
    documents.onDidChangeContent(({ document }) => {
      files.unsaved.set(pathOf(document.uri), document.getText());
      this.checkAll(document.uri);
    });
    documents.onDidClose(({ document: { uri } }) => {
      files.unsaved.delete(pathOf(uri));
      void connection.sendDiagnostics({ uri, diagnostics: [] });
      this.checkAll();
    });
    this.answerRequests();
    documents.listen(connection);
    connection.listen();
  }

  private answerRequests(): void {
    const { connection } = this;
    const about =
      <Params extends { textDocument: TextDocumentIdentifier }, Result>(
        answer: (open: OpenFile, params: Params) => Result,
      ) =>
      (params: Params): NonNullable<Result> | null => {
        const open = this.open(params.textDocument.uri);
        try {
          return (open && answer(open, params)) ?? null;
        } catch (error) {
          if (!(error instanceof UsageError)) throw error;
          throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
        }
      };
    const located = ({ path, range }: Place): Location => ({ uri: this.uriOf(path), range });
    connection.onCompletion(about((open, { position }) => completionsAt(open, placeOf(position))));
    connection.onHover(about((open, { position }) => hoverAt(open, placeOf(position))));
    connection.onDocumentSymbol(about(({ file }) => outlineOf(file)));
    connection.onDefinition(
      about((open, { position }) => definitionAt(open, placeOf(position)).map(located)),
    );
    connection.onReferences(
      about((open, { position, context }) =>
        referencesAt(open, placeOf(position), context.includeDeclaration).map(located),
      ),
    );
    connection.onPrepareRename(
      about((open, { position }) => prepareRename(open, placeOf(position))),
    );
    connection.onRenameRequest(
      about((open, { position, newName }) => this.toEdit(rename(open, placeOf(position), newName))),
    );
    connection.onCodeAction(about((open, params) => this.quickFixes(open, params)));
    connection.onDocumentFormatting(about(formatting));
    connection.languages.semanticTokens.on(({ textDocument }) => {
      const file = this.files.get(pathOf(textDocument.uri));
      return { data: file ? coloursOf(file) : [] };
    });
  }

  private initialize(params: InitializeParams): { capabilities: ServerCapabilities } {
    const { capabilities, workspaceFolders, rootUri, initializationOptions } = params;
    const { variables, signal } = this;
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    this.client = capabilities;
    this.files.roots = uris.filter((uri) => uri.startsWith('file:')).map(pathOf);
    if ((initializationOptions as { trusted?: unknown } | null)?.trusted === true)
      this.loadedEnvs = new LoadedEnvs({ variables, signal, onLoaded: () => this.checkAll() });
    this.files.roots.forEach(readEnvAhead);
    warmUp();
    return { capabilities: CAPABILITIES };
  }

  private watchFiles(): void {
    if (!this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const watchers = [{ globPattern: '**/*.{spec,json,js,ts,mjs,mts,cjs,cts,coffee}' }];
    this.connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers })
      .catch(() => {});
  }

  private open(uri: string): OpenFile | undefined {
    const { files, loadedEnvs } = this;
    const file = files.get(pathOf(uri));
    return file && { file, files, env: new Env(file, files, loadedEnvs) };
  }

  /** As the editor spells it, if it has that file open. */
  private uriOf(path: string): string {
    return this.documents.keys().find((uri) => pathOf(uri) === path) ?? pathToFileURL(path).href;
  }

  /** A change in one file may mend or break any that uses it. */
  private checkAll(first?: string): void {
    this.unchecked = [...new Set([first ?? [], this.unchecked, this.documents.keys()].flat())];
    clearTimeout(this.checking);
    this.checking = setTimeout(() => this.checkNext(), CHECK_DELAY);
  }

  /** One file at a time, so that requests are answered in between. */
  private checkNext(): void {
    const document = this.documents.get(this.unchecked.shift() ?? '');
    if (this.unchecked.length > 0) this.checking = setTimeout(() => this.checkNext());
    if (!document) return;
    const { uri, version } = document;
    try {
      const open = this.open(uri);
      if (open)
        void this.connection.sendDiagnostics({ uri, version, diagnostics: diagnosticsFor(open) });
    } catch (error) {
      this.connection.console.error(`${uri} could not be checked: ${messageOf(error)}`);
    }
  }

  private quickFixes(
    open: OpenFile,
    { textDocument, range, context }: CodeActionParams,
  ): CodeAction[] {
    const given = context.diagnostics.filter(({ source }) => source === 'specford');
    // Not every editor sends the mistakes of the line along.
    const mistakes =
      given.length > 0
        ? given
        : diagnosticsFor(open).filter(
            ({ range: { start } }) =>
              range.start.line <= start.line && start.line <= range.end.line,
          );
    return mistakes.flatMap((mistake) =>
      quickFixesFor(open, mistake).map(({ title, edit }, index) => ({
        title,
        kind: 'quickfix',
        isPreferred: index === 0,
        diagnostics: [mistake],
        edit: { changes: { [textDocument.uri]: [edit] } },
      })),
    );
  }

  private toEdit({ edits, move }: Renaming): WorkspaceEdit {
    const changes = Array.from(edits, ([path, own]) => [this.uriOf(path), own] as const);
    if (!move) return { changes: Object.fromEntries(changes) };
    if (!this.client.workspace?.workspaceEdit?.resourceOperations?.includes('rename'))
      throw new UsageError('This editor cannot rename a file for a language server.');
    return {
      documentChanges: [
        ...changes.map(([uri, own]) => ({ textDocument: { uri, version: null }, edits: own })),
        { kind: 'rename', oldUri: this.uriOf(move.from), newUri: pathToFileURL(move.to).href },
      ],
    };
  }
}

/** Serves one editor until `signal` is aborted. When the editor leaves, the protocol's library ends the process. */
export async function serveLanguage(
  input: NodeJS.ReadableStream,
  output: NodeJS.WritableStream,
  variables: NodeJS.ProcessEnv,
  signal: AbortSignal,
): Promise<void> {
  new LanguageServer(createConnection(input, output), variables, signal).listen();
  await once(signal, 'abort');
}
