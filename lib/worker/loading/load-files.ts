import { FileMistakes, type FileMistake } from '../../base/files/mistakes';
import { host } from '../../dsl/host';
import { loadTestFile } from '../../formats/load-test-file';
import type { Flags } from '../../ipc/job';
import { DECLARATIVE_EXTENSIONS, hasExtension } from '../../loader/extensions';
import { mistakesIn } from '../error-record';
import { notify } from '../notify';
import type { Bdd } from './bdd';
import { checkEnv, type Env } from './check-env';
import { adviceToIgnore, mentionsTests } from './ignored';
import { modules } from './test-modules';

/** Kept from one load to the next, in which dotenv would find them set and do nothing. */
const variables: Record<string, string> = {};

export async function loadEnvFile(file: string | undefined): Promise<Env> {
  if (!file) return { config: {}, selectors: {}, helpers: {}, variables: {} };
  notify({ is: 'loading', file });
  const before = { ...process.env };
  try {
    const env = checkEnv(file, await modules.import(file));
    for (const [name, value = ''] of Object.entries(process.env))
      if (value !== before[name]) variables[name] = value;
    return { ...env, variables };
  } catch (error) {
    throw new FileMistakes(mistakesIn(error, file));
  }
}

/** Throws the mistakes of all the files at once. */
export async function loadTestFiles(files: string[], flags: Flags, bdd: Bdd): Promise<void> {
  const mistakes: FileMistake[] = [];
  for (const file of files) {
    notify({ is: 'loading', file });
    try {
      await loadTestFile(file, modules, flags);
      await bdd.awaitDefinitions(host.settings.timeout);
    } catch (error) {
      const mayBeNoTest =
        !flags.wru && !hasExtension(file, DECLARATIVE_EXTENSIONS) && !mentionsTests(file);
      const found = mistakesIn(error, file);
      const last = found.at(-1);
      if (last && mayBeNoTest) found.splice(-1, 1, { ...last, advice: adviceToIgnore(file) });
      mistakes.push(...found);
      bdd.restart();
    }
  }
  if (flags.writing)
    (await import('./define-writing-test.js')).defineWritingTest(flags.writing, modules);
  bdd.endLoading();
  if (mistakes.length > 0) throw new FileMistakes(mistakes);
}
