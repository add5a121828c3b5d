/** A user's pattern as `glob` takes it. On Windows a backslash parts folders, and escapes nothing. */
export const asGlob = (pattern: string, platform: string = process.platform): string =>
  platform === 'win32' ? pattern.replaceAll('\\', '/') : pattern;
