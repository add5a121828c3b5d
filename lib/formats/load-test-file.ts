import { hasExtension } from './extensions';
import type { Modules } from './modules';

/** Runs a test file of any format, which defines its features. */
export async function loadTestFile(file: string, modules: Modules): Promise<void> {
  if (hasExtension(file, ['.spec'])) {
    const { specToScript } = await import('./spec/compile.js');
    modules.run(
      file,
      specToScript(file, (fixture) => modules.require(fixture, file).exports),
    );
  } else await modules.import(file);
}
