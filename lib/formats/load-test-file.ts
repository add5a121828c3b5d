import { basename } from 'node:path';
import { hasExtension } from '../loader/extensions';
import type { Modules } from '../loader/modules';
import { surroundingsOf } from './surroundings';

/** Runs a test file of any format, which defines its features. The `lotte` and `wru` commands say what their files are. */
export async function loadTestFile(
  file: string,
  modules: Modules,
  { lotteArguments, wru }: { lotteArguments?: string[]; wru?: { page?: string } },
): Promise<void> {
  if (wru) (await import('./wru/load.js')).loadWruFile(file, modules, wru.page);
  else if (lotteArguments || /^lotte_.*\.(js|coffee)$/.test(basename(file))) {
    await (await import('./lotte/load.js')).loadLotteFile(file, modules, lotteArguments ?? []);
  } else if (hasExtension(file, ['.spec'])) {
    const { specToScript } = await import('./spec/compile.js');
    modules.noteDependency(file);
    modules.run(file, specToScript(file, surroundingsOf(file, modules)));
  } else if (hasExtension(file, ['.form.json'])) {
    await (await import('./form/load.js')).loadFormFile(file, modules);
  } else if (hasExtension(file, ['.feature.md'])) {
    (await import('./markdown/load.js')).loadMarkdownFile(file, modules);
  } else await modules.import(file);
}
