const MARKER = '\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,';

export const withInlineMap = (code: string, map: object): string =>
  code + MARKER + Buffer.from(JSON.stringify(map)).toString('base64');

export function splitInlineMap(output: string): { code: string; map: Record<string, unknown> } {
  const at = output.lastIndexOf(MARKER);
  const json = Buffer.from(output.slice(at + MARKER.length), 'base64').toString();
  return { code: output.slice(0, at), map: JSON.parse(json) as Record<string, unknown> };
}
