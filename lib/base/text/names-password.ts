export const namesPassword = (name: string): boolean => /pass(word|phrase|wd)|\bpwd?\b/i.test(name);

const IN_JSON = /("([\w.[\]-]{1,60})"\s*:\s*")((?:\\.|[^"\\])+)/g;
const IN_FORM = /((?:^|[?&])([\w.%[\]-]{1,60})=)([^&\s]+)/g;
const IN_PARTS = /(; name="([^"\r\n]{1,60})"\r\n\r\n)([^\r\n]+)/g;

type Replace = (written: string) => string;

const replaceIn = (text: string, pattern: RegExp, replace: Replace): string =>
  text.replace(pattern, (all, lead: string, name: string, value: string) =>
    namesPassword(name) ? lead + replace(value) : all,
  );

export const replaceInJson = (text: string, replace: Replace): string =>
  replaceIn(text, IN_JSON, replace);

/** Changes what JSON, a form or a query holds under a password's name. */
export const replacePasswords = (body: string, replace: Replace): string =>
  [IN_JSON, IN_FORM, IN_PARTS].reduce((text, pattern) => replaceIn(text, pattern, replace), body);
