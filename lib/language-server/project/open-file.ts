import type { Env } from './env';
import type { Files } from './files';
import type { SpecFile } from './spec-file';

/** The file that a request is about, with what is around it. */
export interface OpenFile {
  file: SpecFile;
  files: Files;
  env: Env;
}
