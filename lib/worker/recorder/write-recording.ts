import { parseLine, SpecLines } from '../../formats/spec/spec-lines';
import { shortAddress, writeRecordedAction } from '../../formats/spec/write-action';
import { quoted } from '../../formats/spec/write-target';
import type { RecordedStep } from './recording';
import {
  languageOf,
  toFeatureFile,
  toSpecFile,
  withSwitches,
  type SpecLine,
} from '../../formats/spec/write-file';

export interface Setting {
  file: string;
  baseUrl?: string;
  /** By the driver's number for each user. */
  userNames: Map<number, string>;
}

const enteredBy = ({ recorded }: RecordedStep): string | undefined =>
  recorded.method === 'act' && recorded.args.action.verb === 'fill'
    ? recorded.args.action.text
    : undefined;

/** The environment variable for each password that was typed. */
function variablesFor(steps: RecordedStep[]): Map<string, string> {
  const passwords = new Set(steps.flatMap((step) => (step.isSecret && enteredBy(step)) || []));
  return new Map(
    [...passwords].map((text, at) => [text, `TEST_PASSWORD${at ? `_${at + 1}` : ''}`]),
  );
}

/** The part of a new address that will be the same next time, if it tells the new from the old. */
function lastingPartOf(
  { from, to }: { from: string; to: string },
  baseUrl?: string,
): string | undefined {
  const { pathname = '', hash = '' } = URL.parse(shortAddress(to, baseUrl), 'http://app') ?? {};
  const path = pathname + (hash.startsWith('#/') ? hash : '');
  const lasting = /^(?:\/[a-z._#-]*(?=[/?]|$))*\/?/i.exec(path)?.[0] ?? '';
  return /[a-z]/i.test(lasting) && !from.includes(lasting) ? lasting : undefined;
}

function linesFor(step: RecordedStep, baseUrl: string | undefined, variable?: string): string[] {
  const { recorded, dialogs, popup, download, move } = step;
  const answers = dialogs.flatMap(({ answer }) => answer ?? []);
  // Dialogs are accepted by default.
  const needed = answers.slice(0, answers.findLastIndex((answer) => answer !== true) + 1);
  // A name with a date or a serial number in it will be another next time.
  const file =
    download === undefined || /\d{4}|[\da-f]{8}/.test(download) ? '' : ` ${quoted(download)}`;
  const outcome =
    download !== undefined
      ? ` expecting download${file}`
      : popup === undefined
        ? ''
        : ' expecting popup';
  const address = !outcome && move && lastingPartOf(move, baseUrl);
  return [
    ...needed.flatMap((answer) =>
      writeRecordedAction({ method: 'answerDialog', args: { answer } }),
    ),
    ...writeRecordedAction(recorded, baseUrl, variable && `env.${variable}`).map(
      (line) => line + outcome,
    ),
    ...dialogs.flatMap(({ message }) =>
      message ? `after dialog ${quoted(message)} wasShown` : [],
    ),
    // Without this assertion, a sign-in that is turned down would pass.
    ...(address ? [`after url contains ${quoted(address)}`] : []),
  ];
}

function toLines(
  steps: RecordedStep[],
  { baseUrl, userNames }: Setting,
  variables: Map<string, string>,
): SpecLine[] {
  const plainTexts = steps.flatMap((step) => (!step.isSecret && enteredBy(step)) || []);
  const secrets = [...variables.keys()].filter(
    (secret) => secret.length > 3 && !plainTexts.some((text) => text.includes(secret)),
  );
  const showsSecret = (text: string): boolean =>
    secrets.some((secret) =>
      [quoted(secret).slice(1, -1), encodeURIComponent(secret)].some((form) => text.includes(form)),
    );
  const tabs = new Map([...userNames.keys()].map((user) => [user, [0]]));
  return steps.flatMap((step) => {
    const user = userNames.size > 1 ? userNames.get(step.user) : undefined;
    const known = tabs.get(step.user) ?? [];
    const opening = known.includes(step.tab) ? [] : [{ user, text: 'open window' }];
    if (opening.length > 0) known.push(step.tab);
    const window = known.indexOf(step.tab) + 1;
    if (step.popup !== undefined && step.download === undefined) known.push(step.popup);
    const texts = linesFor(
      step,
      baseUrl,
      step.isSecret ? variables.get(enteredBy(step) ?? '') : undefined,
    );
    // A page may repeat a password, and then what it says cannot be written either.
    const safe = texts.filter((text) => !(/^(after|visit)/.test(text) && showsSecret(text)));
    return [
      ...opening,
      ...safe.map((text, at) => ({ user, text, window: at ? undefined : window })),
    ];
  });
}

/** Whether a line presses a key in the field that the line before has filled. */
function goesOnFrom(before: SpecLine | undefined, line: SpecLine): boolean {
  const [fill, press] = [before, line].map((one) => {
    const statement = one && parseLine(one.text);
    return statement?.type === 'command' ? statement.command : undefined;
  });
  if (fill?.verb !== 'fill' || press?.verb !== 'press' || press.opens || before?.user !== line.user)
    return false;
  const [a, b] = [fill.target, press.target].map((target) =>
    JSON.stringify(target, (key, value: unknown) => (key === 'column' ? undefined : value)),
  );
  return a === b;
}

function toCode(lines: SpecLine[], file: string): string {
  const specLines = new SpecLines(file, { loadFixture: () => undefined });
  const passwords = specLines.hoistVariables();
  const users = new Map<string, string>();
  const statements: string[] = [];
  for (const [at, line] of lines.entries()) {
    const { user: name = '', text } = line;
    if (name && !users.has(name)) users.set(name, specLines.variables.from(name, 'user'));
    if (at > 0 && (lines[at - 1]?.user !== line.user || text.startsWith('visit')))
      statements.push('');
    for (const call of specLines.toCode(text, { name, variable: users.get(name) })) {
      const key = goesOnFrom(lines[at - 1], line) && call.slice(call.lastIndexOf('.press('));
      statements.push(key ? `${statements.pop()?.slice(0, -1)}${key};` : `${call};`);
    }
  }
  const declarations = [...passwords.values()].map(({ declaration }) => declaration);
  return toFeatureFile(file, {
    users,
    hasOwnUser: users.size === 0,
    statements: [...declarations, ...statements],
  });
}

/** `latest` is the last line, and `variables` are the passwords, by the names that the file gives them. */
export function writeRecording(
  steps: RecordedStep[],
  setting: Setting,
): { content: string; latest: string; variables: Record<string, string> } {
  const variables = variablesFor(steps);
  const lines = withSwitches(toLines(steps, setting, variables));
  const shortened = lines.map((line, at) =>
    goesOnFrom(lines[at - 1], line) ? { ...line, text: line.text.replace(/' in .*/s, "'") } : line,
  );
  return {
    content:
      languageOf(setting.file) === 'spec' ? toSpecFile(shortened) : toCode(lines, setting.file),
    latest:
      shortened.findLast(({ text }) => !/^after (url|dialog .* wasShown$)/.test(text))?.text ?? '',
    variables: Object.fromEntries([...variables].map(([password, name]) => [name, password])),
  };
}
