import { join } from 'node:path';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { project, ROOT, temporaryFolder } from '../support/project';

/** An agent's end of `specford mcp`, in a project with these files. Each process of its browser has `temp` in its command line. */
export async function connect(files, variables = {}) {
  const [made, temp] = [project(files), temporaryFolder()];
  const { CI: _, ...env } = process.env;
  const client = new Client({ name: 'test', version: '1' });
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [join(ROOT, 'bin/specford.js'), 'mcp'],
    cwd: made.folder,
    env: { ...env, ...variables, TMPDIR: temp },
    stderr: 'ignore',
  });
  await client.connect(transport);
  async function call(name, args) {
    const { content, isError } = await client.callTool({ name, arguments: args });
    const [{ text }, image] = content;
    const marked = text.matchAll(/^\[page content (\w+):.*\n([^]*?)\n\[end of page content \1\]/gm);
    return {
      text,
      isError,
      image,
      page: Array.from(marked, (match) => match[2].split('\n')).flat(),
    };
  }
  /** Fails unless the call does. */
  const refused = async (name, args) => {
    const { text, isError } = await call(name, args);
    isError.should.equal(true, text);
    return text;
  };
  /** Fails if the call does. */
  const tool = (name) => async (args?) => {
    const answer = await call(name, args);
    answer.isError.should.equal(false, answer.text);
    return answer;
  };
  const lines = (...all) => tool('do')({ lines: all.join('\n') });
  return {
    ...made,
    temp,
    client,
    transport,
    call,
    refused,
    lines,
    do: tool('do'),
    look: tool('look'),
    save: tool('save'),
    run: tool('run'),
  };
}
