import { cached } from './compile-cache';
import { COFFEE_EXTENSIONS, JAVASCRIPT_EXTENSIONS, hasExtension } from './extensions';
import { isEsModule } from './javascript';
import { projectSettingsFor } from './tsconfig';
import { compileToCommonJs } from './typescript';

/** CommonJS for a script in any language, with a source map where the code has changed. */
export function compileScript(source: string, file: string): string {
  if (hasExtension(file, COFFEE_EXTENSIONS)) {
    return cached([file, source], () =>
      (require('./coffeescript') as typeof import('./coffeescript')).compileCoffeeScript(
        source,
        file,
      ),
    );
  }
  if (hasExtension(file, JAVASCRIPT_EXTENSIONS) && !isEsModule(source)) return source;
  const { emitOptions } = projectSettingsFor(file);
  return cached([file, source, emitOptions], () => compileToCommonJs(source, file, emitOptions));
}
