import {
  flag,
  isRecord,
  milliseconds,
  oneOf,
  oneOrMore,
  record,
  shape,
  text,
  webAddress,
  wholeNumber,
  type Shape,
} from '../base/shape';
import type { Config } from '../config';
import { ACCESSIBILITY_OPTIONS } from '../dsl/assertions/accessible';
import { CONTEXT_KEYS, ISOLATE } from '../dsl/options';

const anyObject = shape('an object', isRecord);

const SERVER: Shape = {
  ...record({
    command: text,
    url: webAddress,
    cwd: text,
    ready: text,
    env: shape(
      'an object of strings and numbers',
      (value) =>
        isRecord(value) &&
        Object.values(value).every((item) => text.accepts(item) || Number.isFinite(item)),
    ),
    timeout: milliseconds,
    reuse: flag,
    static: text,
    fallback: shape(
      'true, false or a file in the folder',
      (value) => flag.accepts(value) || text.accepts(value),
    ),
  }),
  expected: '{ command, url } or { static }',
  accepts: (value) => isRecord(value) && !('command' in value && 'static' in value),
};

const KEYS: Record<keyof Config, Shape> = {
  baseUrl: shape(
    'an address that starts with http://, https:// or file://',
    (value) => webAddress.accepts(value) || /^file:\/\//.test(String(value)),
  ),
  server: oneOrMore(SERVER),
  ignore: oneOrMore(text),
  watch: oneOrMore(text),
  wait: milliseconds,
  idle: record({
    timers: shape(
      milliseconds.expected,
      (value) => milliseconds.accepts(value) && Number.isFinite(value),
    ),
    ignore: oneOrMore(
      shape('a string or a RegExp', (value) => text.accepts(value) || value instanceof RegExp),
    ),
  }),
  timeout: milliseconds,
  isolate: ISOLATE,
  recycle: flag,
  captureDir: text,
  failOnPageError: shape(
    'true, false, a string, a RegExp or a function',
    (value) => ['boolean', 'string', 'function'].includes(typeof value) || value instanceof RegExp,
  ),
  accessibility: ACCESSIBILITY_OPTIONS,
  browser: oneOf('chromium', 'firefox'),
  webdriver: {
    ...record({ url: webAddress, capabilities: anyObject }),
    expected: 'an http:// or https:// address, or { url, capabilities }',
    accepts: (value) => isRecord(value) || webAddress.accepts(value),
  },
  mail: record({
    smtp: record({ port: wholeNumber(0, 65535), starttls: flag }),
    imap: record(
      {
        host: text,
        port: wholeNumber(1, 65535),
        secure: flag,
        user: text,
        password: text,
        accessToken: shape(
          'a string or a function',
          (value) => typeof value === 'string' || typeof value === 'function',
        ),
        mailbox: text,
      },
      ['host', 'user'],
    ),
    address: shape('an email address', (value) => /^[^@\s]+@[^@\s]+$/.test(String(value))),
  }),
  workers: wholeNumber(1),
  retries: wholeNumber(0),
  ...CONTEXT_KEYS,
};

export const CONFIG = record(KEYS);
