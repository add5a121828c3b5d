import * as vscode from 'vscode';
import type { EventPlace, FailureEvent, RunErrorEvent } from '../../../lib/public/run-events';
import type { Project } from './project';

function placed(
  message: vscode.TestMessage,
  project: Project,
  place: EventPlace | undefined,
): vscode.TestMessage {
  const { file, line = 1, column = 1 } = place ?? {};
  if (file)
    message.location = new vscode.Location(
      project.uriOf(file),
      new vscode.Position(line - 1, column - 1),
    );
  return message;
}

/** A failure at its line. If that is in a helper or a define, it also shows at the line of the test that led there. */
export function failureMessages(
  { message, place, stack, actual, expected }: FailureEvent,
  { project, file, lead, replay }: { project: Project; file: string; lead: string; replay: string },
): vscode.TestMessage[] {
  const [first = '', ...rest] = message.split('\n');
  // A page has written some of the message, so none of it may count as Markdown.
  const fence = '`'.repeat(
    Math.max(2, ...(message.match(/`+/g) ?? []).map(({ length }) => length)) + 1,
  );
  const text = new vscode.MarkdownString()
    .appendText(lead + first)
    .appendMarkdown(`\n\n[Open the replay](${replay})\n\n`)
    .appendMarkdown(rest.length > 0 ? `${fence}text\n${rest.join('\n')}\n${fence}` : '');
  const own = stack.find((frame) => frame.file === file && frame.line) ?? place;
  const places = own.file === place.file && own.line === place.line ? [place] : [own, place];
  const diff =
    actual === undefined
      ? []
      : [placed(vscode.TestMessage.diff(lead + first, expected ?? '', actual), project, place)];
  return [...places.map((one) => placed(new vscode.TestMessage(text), project, one)), ...diff];
}

export const errorMessages = (
  { message, mistakes }: RunErrorEvent,
  project: Project,
): vscode.TestMessage[] =>
  mistakes.length > 0
    ? mistakes.map((mistake) =>
        placed(new vscode.TestMessage(mistake.message), project, mistake.place),
      )
    : [new vscode.TestMessage(message)];
