import { expand } from '../runner/find-files';

/** Commands whose names, in an earlier release, could only be the paths of tests. */
const NAMES = /^(baselines|docs|format|lsp|mcp|record|repl|wru)$/;
const THEIR_FLAGS =
  /^(-[oh]|--(out|json|undocumented|no-run|private|page|force|check|stdio|help))(=|$)/;

function holdsTests(path: string): boolean {
  try {
    return expand(process.cwd(), path).files.length > 0;
  } catch {
    return false;
  }
}

/** Whether `specford docs`, say, is to run the tests in `docs/`, as it did before there was such a command. */
export function namesTests([name = '', ...rest]: string[]): boolean {
  if (!NAMES.test(name) || rest.some((word) => THEIR_FLAGS.test(word))) return false;
  // `record` and `repl` have an address in second place, and `wru` its files.
  const [second] = rest;
  if (name === 'baselines') return second !== 'unused' && second !== 'accept' && holdsTests(name);
  const isAlone = second === undefined || second.startsWith('-');
  if (!holdsTests(name)) return false;
  return (
    isAlone || name === 'docs' || (name !== 'wru' && !second.startsWith('/') && holdsTests(second))
  );
}
