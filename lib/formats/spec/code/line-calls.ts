import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { literal } from '../../../base/text/literal';
import type { Compilation } from '../compilation';
import {
  Mistake,
  type Call,
  type Command,
  type Mail,
  type Statement,
  type StatementOf,
} from '../tree';
import { commandCalls, sendCall, visitCall } from './command-calls';
import { mailFilter, observationCalls } from './observation-calls';
import { rememberCalls } from './remember-calls';
import type { Standing } from './standing';
import type { Place } from './target-code';

/** Writes the calls of one line that does or observes something. */
export class LineCalls {
  constructor(
    private readonly compilation: Compilation,
    private readonly at: Standing,
    private readonly canAwait: boolean,
  ) {}

  of(statement: Statement, place: Place): string[] {
    const { user, area, values } = this.at;
    switch (statement.type) {
      case 'visit':
        return [visitCall(statement, user.windows, values)];
      case 'send':
        return [sendCall(statement.request, user.variable, values)];
      case 'command':
        if ('target' in statement.command)
          for (let around = area; around; around = around.parent)
            around.provenIn.add(user.windows.place.$);
        return commandCalls(this.withOwnFiles(statement.command), place, values);
      case 'observation':
        if (statement.observation.about === 'email') this.noteMail(statement.observation.mail);
        return observationCalls(statement.observation, statement.after, place, values);
      case 'follow': {
        const { mail, link, index } = statement;
        this.noteMail(mail);
        const which = link ? values.code(link) : index;
        const message = `context.inbox.waitFor(${mailFilter(mail, values)})`;
        return [
          `${user.windows.place.browser}.visit(context.inbox.linkIn(${[message, which ?? []].flat().join(', ')}))`,
        ];
      }
      case 'remember':
        return this.remember(statement, place);
      case 'do':
        return [this.helperCall(statement)];
      case 'skip':
        this.compilation.rely('skip', statement);
        return [`context.skip(${values.code(statement.reason)})`];
      default:
        throw new Mistake(statement.column, 'This line has a meaning only in a file.');
    }
  }

  private helperCall(call: Call): string {
    const { user, values, source } = this.at;
    const { text: name, column } = call.name;
    if (this.compilation.resolve(call, source))
      throw new Mistake(
        column,
        `${name} is a define, which gives no result. What it remembers is known after its do line.`,
      );
    const member = /^[A-Za-z_$][\w$]*$/.test(name) ? `.${name}` : `[${literal(name)}]`;
    const given = call.values.map((value) => values.argument(value));
    return `${this.canAwait ? 'await ' : ''}${user.variable}${member}(${given.join(', ')})`;
  }

  private remember(statement: StatementOf<'remember'>, place: Place): string[] {
    const { values, conditions } = this.at;
    const { name, what, excerpt } = statement;
    values.assertFree(name);
    if (what.of === 'unique') this.compilation.rely('unique', statement);
    if (what.of === 'email') this.noteMail(what.mail);
    const isNewAddress = what.of === 'address' && Object.keys(excerpt).length === 0;
    const kept = values.remembered.next(name.text, conditions.join(), isNewAddress);
    try {
      return rememberCalls(statement, kept.key, place, values, (call) => this.helperCall(call));
    } finally {
      // Also after a mistake in this line, which would otherwise be one in each line that uses the name.
      values.remembered.names.set(name.text, kept);
    }
  }

  private noteMail({ to }: Mail): void {
    if (!to || !this.at.values.valueOf(to).isNewAddress) this.compilation.needsOwnInbox = true;
  }

  /** A file to upload is looked for beside the test's file, and a define's lies beside the define. */
  private withOwnFiles(command: Command): Command {
    const [{ file }, { source }] = [this.compilation, this.at];
    if (!('files' in command) || source.file === file) return command;
    const files = command.files.map((one) => {
      const beside = resolve(dirname(source.file), one.text);
      return one.quoted && !one.joined && existsSync(beside)
        ? { ...one, text: relative(dirname(file), beside) }
        : one;
    });
    return { ...command, files };
  }
}
