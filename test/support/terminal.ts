import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { ROOT, start } from './project';

/** Starts the command on a pseudo-terminal, through util-linux's `script`. */
export function inTerminal({ folder }, args, env = {}) {
  const running = start(
    'script',
    ['-qefc', `stty cols 200; exec "$NODE" "$BIN" ${args}`, '/dev/null'],
    {
      cwd: folder,
      env: {
        SHELL: '/bin/sh',
        TERM: 'xterm',
        NODE: process.execPath,
        BIN: join(ROOT, 'bin/specford.js'),
        ...env,
      },
    },
  );
  const plain = (text) => stripVTControlCharacters(text).replaceAll('\r', '');
  /** Waits for the next prompt, and gives what came before it. The prompt ends by placing the cursor. */
  const prompt = async () => plain(await running.until(new RegExp(`> ${'\u001B'}\\[\\d+G`)));
  const send = (keys) => running.child.stdin.write(keys);
  return {
    prompt,
    send,
    until: running.until,
    /** Gives the answer to a line, with the prompt after it. */
    type: async (line) => (send(`${line}\r`), (await prompt()).replace(/^.*\n/, '')),
    ended: running.ended.then(({ code, output }) => ({ code, output: plain(output) })),
  };
}
