/** All that the site says. `specford docs --json` prints it. */
export interface Site {
  version: 1;
  /** Absent with `--no-run`. `startedAt` is in milliseconds since 1970. */
  run?: { startedAt: number; duration: number };
  features: Feature[];
  helpers: Member[];
  selectors: Member[];
  /** Those of .spec files. */
  defines: Member[];
}

export interface Feature {
  title: string;
  file: string;
  /** Its page in the site. */
  page: string;
  sections: Section[];
  tests: Test[];
}

/** Some prose, and the code that follows it. Either may be empty. */
export interface Section {
  /** Where it begins in the file. */
  line: number;
  /** Markdown. */
  prose: string;
  code: string;
  language: string;
}

export interface Test {
  title: string;
  /** The titles of the groups that it is in, within its feature. */
  groups: string[];
  line?: number;
  tags: string[];
  /** Its place in the site. */
  address: string;
  result?: Result;
}

export interface Result {
  state: 'passed' | 'flaky' | 'failed' | 'skipped';
  duration: number;
  error?: string;
  skipReason?: string;
  /** `file` is in the site. */
  pictures: { user: string; caption: string; file: string }[];
}

export interface Parameter {
  /** With a dot, a key of an options object. */
  name: string;
  type?: string;
  default?: string;
  isOptional?: boolean;
  /** Markdown. */
  description?: string;
}

/** What a doc comment says, in whichever style it is written. Its texts are Markdown. */
export interface Comment {
  description: string;
  parameters: Parameter[];
  returns?: { type?: string; description?: string };
  examples: { title?: string; code: string }[];
  /** Such as "Deprecated" and "See". */
  notes: { label: string; text: string }[];
  isPrivate: boolean;
}

/** A helper, a selector or a define. */
export interface Member extends Comment {
  name: string;
  signature: string;
  language: string;
  file: string;
  line?: number;
  address: string;
  isDocumented: boolean;
  usedBy: { feature: string; test: string; address: string }[];
}
