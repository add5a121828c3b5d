import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script, createContext } from 'node:vm';
import { describeMistake } from '../../base/files/mistakes';
import { displayPath } from '../../base/files/display-path';
import { messageOf } from '../../base/message-of';
import { readText } from '../../base/files/read-text';
import { mismatches, record, shape, text, wholeNumber } from '../../base/shape';
import { userFrames } from '../../base/stack';
import { UsageError } from '../../base/usage-error';
import { compileCoffeeScript } from '../../loader/coffeescript';

export interface LotteOptions {
  path?: string;
  include?: string | string[];
  exclude?: string | string[];
  concurrent?: number;
  timeout?: number;
  phantom?: unknown;
  coffee?: unknown;
  verify?: unknown;
}

export interface Lottefile {
  options: LotteOptions;
  /** Passes a test's message to its handlers, and gives what the last one resumed with. */
  answer(event: string, args: unknown[]): Promise<unknown[]>;
}

type Handler = (...args: unknown[]) => unknown;

const patterns = shape('a pattern or a list of them', (value) =>
  [value].flat().every((pattern) => text.accepts(pattern)),
);
const anything = shape('anything', () => true);
const OPTIONS = record({
  path: text,
  include: patterns,
  exclude: patterns,
  concurrent: wholeNumber(1),
  timeout: wholeNumber(0),
  phantom: anything,
  coffee: anything,
  verify: anything,
});

/** A Lottefile has no extension to say which language it is in. */
function compile(file: string): Script {
  const source = readText(file);
  try {
    if (!file.endsWith('.coffee')) return new Script(source, { filename: file });
  } catch (error) {
    const looksLikeCoffee = /->|^\s*[@#]/m.test(source);
    try {
      return new Script(compileCoffeeScript(source, file), { filename: file });
    } catch (coffeeError) {
      const line = Number(/^.*:(\d+)\n/.exec((error as Error).stack ?? '')?.[1] ?? 1);
      const asJavaScript = describeMistake({
        file,
        line,
        column: 1,
        message: messageOf(error),
        sourceLine: source.split('\n')[line - 1],
      });
      throw new UsageError(
        `${looksLikeCoffee ? messageOf(coffeeError) : asJavaScript}\nThis Lottefile does not parse as JavaScript or as CoffeeScript.`,
      );
    }
  }
  return new Script(compileCoffeeScript(source, file), { filename: file });
}

export function readLottefile(file: string): Lottefile {
  const handlers = new Map<string, Handler[]>();
  const sandbox: Record<string, unknown> = {
    ...{
      console,
      process,
      Buffer,
      URL,
      fetch,
      setTimeout,
      clearTimeout,
      setInterval,
      clearInterval,
      setImmediate,
    },
    ...{ require: createRequire(file), __filename: file, __dirname: dirname(file) },
    on: (event: string, handler: Handler) =>
      void handlers.set(event, [...(handlers.get(event) ?? []), handler]),
  };
  const script = compile(file);
  try {
    script.runInContext(createContext(sandbox));
  } catch (error) {
    const line = userFrames((error as Error | undefined)?.stack)[0]?.line;
    throw new UsageError(`${displayPath(file)}${line ? `:${line}` : ''}: ${messageOf(error)}`);
  }
  // Any other global is a variable of the file's own, as is `path` when it is Node's module.
  const isOption = (name: string): boolean =>
    name in sandbox && sandbox[name] !== require('node:path');
  const options = Object.fromEntries(
    Object.keys(OPTIONS.keys ?? {})
      .filter(isOption)
      .map((name) => [name, sandbox[name]]),
  );
  const [mistake] = mismatches(options, OPTIONS, 'this');
  if (mistake) throw new UsageError(`${displayPath(file)}: ${mistake.message}`);
  return {
    options,
    async answer(event, args) {
      if (!handlers.has(event))
        throw new Error(`${displayPath(file)} has no handler for the message "${event}".`);
      let answer: unknown[] = [];
      for (const handler of handlers.get(event) ?? []) {
        answer = await new Promise((resolve, reject) => {
          Promise.resolve(
            handler.call(sandbox, ...args, (...given: unknown[]) => resolve(given)),
          ).catch(reject);
        });
      }
      return answer;
    },
  };
}
