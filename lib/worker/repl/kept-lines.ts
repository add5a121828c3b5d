import { displayPath } from '../../base/files/display-path';
import type { RecordedAction } from '../../bridge/recorder';
import type { Call } from '../../bridge/messages';
import type { ClockChange } from '../../bridge/work';
import { UserHandle } from '../../dsl/calls/user-handle';
import { host } from '../../dsl/host';
import { writeClockChange, writeRecordedAction } from '../../formats/spec/write-action';
import { NotInSpec } from '../../formats/spec/write-target';
import { DECLARATION, type Success } from '../prompt/interpreter';
import {
  languageOf,
  toFeatureFile,
  toSpecFile,
  type SpecLine,
} from '../../formats/spec/write-file';

const RECORDED_METHODS = /^(act|expect|pressKeys|visit|traverse|answerDialog|reload)$/;
const READS =
  /^(about|count|read|texts|box|clipboard|cookies|dialogs|requests|tally|outline|highlightMatches|longerText)$/;
const ASSERTS = /\b(should|expect|assert|wait)\b/;
const STRING_OR_NAME =
  /(['"`])(?:\\.|(?!\1)[^\\])*\1|(?<![\w$.])(\$|browser|context)(?![\w$]|\s*:)/g;

/** A line that worked, in both languages. `spec` is a reason where a .spec file cannot say it. */
interface Kept {
  typed: string;
  code: string[];
  spec: SpecLine[] | string;
}

const nameOf = (user: UserHandle | undefined): string | undefined =>
  user?.isExtra ? user.name : undefined;

/** The .spec lines that make the same calls. */
function specFor(calls: Call[]): SpecLine[] {
  const lines: SpecLine[] = [];
  for (const { method, args, address } of calls.filter((call) => !READS.test(call.method))) {
    const place = {
      user: nameOf(UserHandle.open.get(address?.user ?? 0)),
      window: (address?.tab ?? 0) + 1,
    };
    const last = lines.at(-1);
    if (last && (method === 'popup' || method === 'download')) last.text += ` expecting ${method}`;
    else if (method === 'openTab') lines.push({ ...place, text: 'open window' });
    else if (method === 'closeTab') lines.push({ ...place, text: 'close window' });
    else if (method === 'changeClock')
      lines.push({ ...place, text: writeClockChange(args as ClockChange) });
    else if (!RECORDED_METHODS.test(method)) throw new NotInSpec(method);
    else
      for (const text of writeRecordedAction(
        { method, args } as RecordedAction,
        host.settings.baseUrl,
      ))
        lines.push({ ...place, text });
  }
  return lines;
}

function keepCode({ typed, calls, actor: { variable } }: Success): Kept | undefined {
  const bare = typed.replace(STRING_OR_NAME, (all, quote?: string) => (quote ? "''" : all));
  const hasOwnAssertion = ASSERTS.test(bare) && !calls.some(({ method }) => method === 'expect');
  // A look at the page is no part of a test.
  if (
    calls.every(({ method }) => READS.test(method)) &&
    !hasOwnAssertion &&
    !/^[^=(]*[^=!<>]=[^=>]/.test(bare)
  )
    return undefined;
  const own = typed.replace(STRING_OR_NAME, (all, quote?: string) =>
    quote || !variable ? all : all === 'context' ? variable : `${variable}.${all}`,
  );
  const code = [/\/\/|;$/.test(bare) ? own : `${own};`];
  try {
    if (hasOwnAssertion) throw new NotInSpec('that assertion');
    return { typed, code, spec: specFor(calls) };
  } catch (error) {
    if (!(error instanceof NotInSpec)) throw error;
    return { typed, code, spec: error.message };
  }
}

/** What has worked at the prompt, for `.save`. */
export class KeptLines {
  private readonly lines: Kept[] = [];

  get count(): number {
    return this.lines.length;
  }

  add(success: Success): void {
    const { typed, actor, specLine } = success;
    const user = actor.variable ? actor.name : undefined;
    const kept = specLine
      ? {
          typed,
          code: specLine.calls.map((call) => `${call};`),
          spec: [{ text: specLine.text, user, area: specLine.area }],
        }
      : keepCode(success);
    if (kept) this.lines.push(kept);
  }

  /** Gives the line that was dropped. */
  undo(): string | undefined {
    return this.lines.pop()?.typed;
  }

  /** `users` has the variable of each further user. Throws if the file's language cannot say some line. */
  contentFor(file: string, users: Map<string, string>): string {
    if (languageOf(file) === 'code')
      return toFeatureFile(file, { users, hasOwnUser: true, statements: this.statements });
    const problems = this.lines.flatMap(({ typed, spec }) =>
      typeof spec === 'string' ? `\n  ${typed}   (it has no words for ${spec})` : [],
    );
    if (problems.length === 0)
      return toSpecFile(this.lines.flatMap(({ spec }) => spec as SpecLine[]));
    throw new Error(
      `${displayPath(file)} was not written, since a .spec file cannot say:${problems.join('')}\nSave it as a .ts file.`,
    );
  }

  /** The prompt lets a name be declared again, and a file does not. */
  private get statements(): string[] {
    const all = this.lines.flatMap(({ code }) => code);
    if (all.some((code) => code.startsWith('memory.')))
      all.unshift('const memory = feature.memory();');
    const names = all.map((code) => DECLARATION.exec(code)?.[1]);
    return all.map((code, at) => {
      const name = names[at];
      if (!name || names.indexOf(name) === names.lastIndexOf(name)) return code;
      return code.replace(/^\w+\s+/, names.indexOf(name) === at ? 'let ' : '');
    });
  }
}
