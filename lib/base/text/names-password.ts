export const namesPassword = (name: string): boolean => /pass(word|phrase|wd)|\bpwd?\b/i.test(name);

const IN_JSON = /("([\w.[\]-]{1,60})"\s*:\s*")((?:\\.|[^"\\])+)/g;
const IN_FORM = /((?:^|&)([\w.%[\]-]{1,60})=)([^&\s]+)/g;
const IN_PARTS = /(; name="([^"\r\n]{1,60})"\r\n\r\n)([^\r\n]+)/g;

/** Changes what JSON or a form holds under a password's name. */
export const replacePasswords = (body: string, replace: (written: string) => string): string =>
  [IN_JSON, IN_FORM, IN_PARTS].reduce(
    (text, pattern) =>
      text.replace(pattern, (all, lead: string, name: string, value: string) =>
        namesPassword(name) ? lead + replace(value) : all,
      ),
    body,
  );
