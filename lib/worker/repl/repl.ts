import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { displayPath } from '../../base/files/display-path';
import { messageOf } from '../../base/message-of';
import { countOf } from '../../base/text/count-of';
import { didYouMean } from '../../base/text/nearest';
import { writeAtomically } from '../../base/files/write-atomically';
import { stepping } from '../../dsl/calls/stepping';
import { subjectOf } from '../../dsl/calls/subject';
import type { Context, FeatureUsers } from '../../dsl/context';
import { generateFeature } from '../../formats/spec/compile';
import { SpecLines } from '../../formats/spec/spec-lines';
import { surroundingsOf } from '../../formats/surroundings';
import type { Modules } from '../../loader/modules';
import { askForLine } from '../prompt/ask-for-line';
import { Interpreter, type Outcome } from '../prompt/interpreter';
import { KeptLines } from './kept-lines';
import { languageOf } from '../../formats/spec/write-file';

const HELP = `click button 'Save'   Run a .spec line
$('h1').text          Run code, with context, browser, $ and each user by name
button 'Save'         Mark a selector's matches; also { button: 'Save' }, $(…) and CSS
as bob                Be another user, a new one if need be; "as bob: …" does so for one line
.outline              List what is on the page, or in what a selector after it finds
.undo                 Drop the last line that was kept. The page stays as it is.
.save file            Write the lines that worked, as .spec, .ts or .js; --force replaces a file
.exit                 Leave`;

const COMMANDS = ['.outline', '.undo', '.save', '.help', '.exit'];

/** Runs one `specford repl`, on the test thread. */
class Repl {
  private readonly kept = new KeptLines();
  private readonly interpreter: Interpreter;
  private readonly written = new Set<string>();

  constructor(
    context: Context,
    file: string,
    private readonly modules: Modules,
  ) {
    const { contexts } = subjectOf(context.browser).tab.user.owner as FeatureUsers;
    const specLines = new SpecLines(file, surroundingsOf(file, modules));
    this.interpreter = new Interpreter(contexts, specLines, undefined, (success) =>
      this.kept.add(success),
    );
  }

  run(address: string | undefined): void {
    stepping.isAtPrompt = true;
    let outcome: Outcome = address ? this.interpreter.run(`visit ${address}:`) : { output: '' };
    if (outcome.hasFailed) throw new Error(outcome.output);
    for (outcome = { output: '' }; ;) {
      const line = askForLine(this.interpreter, outcome, COMMANDS);
      if (/^(\.?(exit|quit)|q)$/.test(line)) return;
      try {
        outcome = this.obey(line);
      } catch (error) {
        outcome = { output: messageOf(error), hasFailed: true };
      }
    }
  }

  private obey(line: string): Outcome {
    const [, command = '', rest = ''] = /^(\S+)\s*(.*)$/s.exec(line) ?? [];
    if (/^(\.?help|\?)$/.test(line)) return { output: HELP };
    if (/^($|--|\/\/)/.test(line)) return { output: '' };
    if (command === '.save') return { output: this.save(rest) };
    if (line === '.undo') {
      const dropped = this.kept.undo();
      return { output: dropped === undefined ? 'No line is kept.' : `Dropped: ${dropped}` };
    }
    const outcome = this.interpreter.run(line);
    // It may as well have been meant as CSS.
    const advice = outcome.hasFailed && /^\.[a-z]+$/.test(command) && didYouMean(command, COMMANDS);
    return advice ? { ...outcome, output: `${outcome.output}\n${advice.trim()}` } : outcome;
  }

  private save(given: string): string {
    const name = given.replace(/(^|\s+)--force(\s+|$)/, '').replace(/^(['"])(.*)\1$/, '$2');
    if (!name) throw new Error('.save needs a file, as in .save features/order.spec');
    const file = resolve(name);
    const { count } = this.kept;
    if (count === 0) throw new Error('No line has worked yet, so there is nothing to save.');
    const content = this.kept.contentFor(file, this.interpreter.furtherUsers);
    if (existsSync(file) && !this.written.has(file) && !/(^|\s)--force(\s|$)/.test(given))
      throw new Error(`${displayPath(file)} is there already. To replace it, add --force.`);
    // Such as a fixture that is not to be found from there.
    if (languageOf(file) === 'spec')
      generateFeature(content, file, surroundingsOf(file, this.modules));
    writeAtomically(file, content);
    this.written.add(file);
    return `Saved ${countOf(count, 'line')} to ${displayPath(file)}.`;
  }
}

export const repl = (
  context: Context,
  file: string,
  address: string | undefined,
  modules: Modules,
): void => new Repl(context, file, modules).run(address);
