import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { didYouMean } from '../../base/text/nearest';
import {
  flag,
  isRecord,
  mismatches,
  record,
  shape,
  text,
  wholeNumber,
  type Shape,
} from '../../base/shape';
import { FileMistakes } from '../../base/files/mistakes';
import { SCRIPT_EXTENSIONS } from '../../loader/extensions';
import { readJson } from '../../loader/json';

export type FieldValue = string | number | boolean | string[];

/** One entry of a `*.form.json` file. */
export interface FormScenario {
  name?: string;
  active?: boolean;
  /** A module beside the file, which runs in place of the built-in scenario. */
  type?: string;
  url: string;
  formSelector?: string;
  formFill?: Record<string, FieldValue>;
  submitButtonSelector?: string;
  thankyouPageUrlRegex?: string;
  thankyouPageTextRegex?: string;
  expectEmail?: { field: string; within?: number };
  /** Anything that a custom scenario needs. */
  options?: Record<string, unknown>;
}

const words = shape(
  'a string that is not empty',
  (value) => typeof value === 'string' && value.trim() !== '',
);

const regex = shape('a regular expression that is not empty', (value) => {
  try {
    return words.accepts(value) && !!new RegExp(value as string);
  } catch {
    return false;
  }
});

const FIELD_VALUE = shape('a string, a number, true, false or a list of strings', (value) =>
  Array.isArray(value)
    ? value.every((item) => text.accepts(item))
    : ['string', 'number', 'boolean'].includes(typeof value),
);

export const SCENARIO_KEYS: Record<keyof FormScenario | '$schema' | '_id', Shape> = {
  $schema: text,
  _id: shape('anything', () => true),
  name: words,
  active: flag,
  type: shape(
    "the name of a file in the scenario's own folder",
    (value) => words.accepts(value) && basename(value as string) === value,
  ),
  url: shape(
    'an http:// or https:// address, or a path',
    (value) =>
      typeof value === 'string' &&
      (value.startsWith('/') || (/^https?:\/\//i.test(value) && URL.canParse(value))),
  ),
  formSelector: words,
  formFill: shape('an object of values by field name', isRecord),
  submitButtonSelector: words,
  thankyouPageUrlRegex: regex,
  thankyouPageTextRegex: regex,
  expectEmail: record({ field: words, within: wholeNumber(1) }, ['field']),
  options: shape('an object', isRecord),
};

const isFile = (path: string): boolean =>
  !path.includes('\0') && !!statSync(path, { throwIfNoEntry: false })?.isFile();

export const customModuleOf = (type: unknown, file: string): string | undefined =>
  typeof type === 'string'
    ? ['', ...SCRIPT_EXTENSIONS]
        .map((extension) => resolve(join(dirname(file), type + extension)))
        .find(isFile)
    : undefined;

function problemsOf(scenario: unknown, name: string, file: string, hasInbox: boolean): string[] {
  const isBuiltIn = !isRecord(scenario) || !customModuleOf(scenario.type, file);
  const required = isBuiltIn ? ['url', 'formSelector', 'formFill'] : ['url'];
  const problems = mismatches(scenario, record(SCENARIO_KEYS, required), name).map(
    ({ message }) => message,
  );
  if (problems.length > 0) return problems;
  const {
    formFill = {},
    expectEmail,
    thankyouPageUrlRegex,
    thankyouPageTextRegex,
    active,
  } = scenario as FormScenario;
  for (const [field, value] of Object.entries(formFill)) {
    problems.push(
      ...mismatches(value, FIELD_VALUE, `${name}.formFill.${field}`).map(({ message }) => message),
    );
  }
  if (isBuiltIn && !thankyouPageUrlRegex && !thankyouPageTextRegex && !expectEmail) {
    problems.push(
      `${name} needs the key "thankyouPageUrlRegex", "thankyouPageTextRegex" or "expectEmail", or it would check nothing.`,
    );
  }
  if (!expectEmail) return problems;
  const { field } = expectEmail;
  const slip = !Object.hasOwn(formFill, field) && didYouMean(field, Object.keys(formFill));
  if (typeof formFill[field] !== 'string')
    problems.push(
      `${name}.expectEmail.field must name a text in formFill, unlike "${field}".${slip || ''}`,
    );
  if (!hasInbox && active !== false)
    problems.push(`${name}.expectEmail needs an inbox: set config.mail in the env file.`);
  return problems;
}

/** Throws every problem in the file at once. */
export function readScenarios(file: string, hasInbox: boolean): FormScenario[] {
  // A long number, such as a card's, is typed as it is written.
  const content: unknown = JSON.parse(JSON.stringify(readJson(file, { keepsDigits: true })));
  const scenarios: unknown[] = Array.isArray(content) ? content : [content];
  const problems = scenarios.flatMap((scenario, index) =>
    problemsOf(
      scenario,
      Array.isArray(content) ? `scenario[${index}]` : 'scenario',
      file,
      hasInbox,
    ),
  );
  if (scenarios.length === 0) problems.push('The list holds no scenario.');
  if (problems.length > 0) throw new FileMistakes(problems.map((message) => ({ file, message })));
  return scenarios as FormScenario[];
}
