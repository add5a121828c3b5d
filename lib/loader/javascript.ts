import { compileFunction } from 'node:vm';

/** Whether a script needs more than CommonJS offers: `import`, `export` or a top-level `await`. */
export function isEsModule(source: string): boolean {
  if (!/\b(import|export|await)\b/.test(source)) return false;
  try {
    compileFunction(source.replace(/^#!/, '//'), [
      'exports',
      'require',
      'module',
      '__filename',
      '__dirname',
    ]);
    return false;
  } catch {
    return true;
  }
}
