export const namesPassword = (name: string): boolean => /pass(word|phrase|wd)|\bpwd?\b/i.test(name);
