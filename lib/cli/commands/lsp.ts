import { serveLanguage } from '../../language-server/server';
import { toggle } from '../../options/flag';
import { defineCommand } from '../command';

const USAGE = `specford lsp --stdio

A language server for .spec files, which an editor starts.
It runs none of the project's code, unless the editor's initializationOptions are { "trusted": true }.`;

export const lsp = defineCommand(
  USAGE,
  {
    stdio: toggle('Speak on standard input and output, as it always does'),
  },
  async ({ signal }) => {
    await serveLanguage(process.stdin, process.stdout, process.env, signal);
    return 0;
  },
);
