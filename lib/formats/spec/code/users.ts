import type { Value } from '../fixtures';
import type { FilePosition } from '../tree';
import type { GeneratedLine } from './lines';
import type { Names } from './names';
import { Windows } from './windows';

export interface User {
  name?: string;
  /** `context`, or another user's variable. */
  variable: string;
  windows: Windows;
  /** The projects in which a line before has given this user a page. */
  visitedIn: Set<string>;
}

/** Where the users of `as` lines come from. */
export interface UserSource {
  readonly all: User[];
  named(name: Value, from: FilePosition): User;
}

/** The users of one test or one file. Their variables are declared above all its lines, where each can reach them. */
export class Users implements UserSource {
  readonly declarations: GeneratedLine[] = [];
  readonly own: User;
  private readonly byName = new Map<string, User>();

  constructor(
    private readonly names: Pick<Names, 'from'>,
    /** The function that gives a user by name. */
    private readonly maker = 'context.newContext',
  ) {
    this.own = { variable: 'context', windows: this.windowsFor(''), visitedIn: new Set() };
  }

  get all(): User[] {
    return [this.own, ...this.byName.values()];
  }

  named({ code, text }: Value, from: FilePosition): User {
    const key = text?.toLowerCase() ?? code;
    const known = this.byName.get(key);
    if (known) return known;
    const variable = this.names.from(text ?? '', 'user');
    const user = {
      name: text ?? 'This user',
      variable,
      windows: this.windowsFor(`${variable}.`),
      visitedIn: new Set<string>(),
    };
    this.byName.set(key, user);
    this.declarations.push({ code: `const ${variable} = ${this.maker}(${code});`, from });
    return user;
  }

  private windowsFor(prefix: string): Windows {
    return new Windows(prefix, (name) => {
      const variable = this.names.from(name, 'tab');
      // Its first value gives it a type, in code that has to be JavaScript too.
      this.declarations.push({ code: `let ${variable} = browser;` });
      return { variable, assignment: `${variable} = ` };
    });
  }
}
