import { pathToFileURL } from 'node:url';

const MARKER = '\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,';

export const withInlineMap = (code: string, map: object): string =>
  code + MARKER + Buffer.from(JSON.stringify(map)).toString('base64');

export function splitInlineMap(output: string): { code: string; map: Record<string, unknown> } {
  const at = output.lastIndexOf(MARKER);
  const json = Buffer.from(output.slice(at + MARKER.length), 'base64').toString();
  return { code: output.slice(0, at), map: JSON.parse(json) as Record<string, unknown> };
}

/** Gives a file's address for a source map. It is asked for each segment, so each file's is worked out once. */
export function sourceUrls(): (file: string) => string {
  const urls = new Map<string, string>();
  return (file) => {
    if (!urls.has(file)) urls.set(file, pathToFileURL(file).href);
    return urls.get(file) as string;
  };
}
