/// <reference types="node" preserve="true" />
/// <reference types="mocha" preserve="true" />
/// <reference types="chai" preserve="true" />
import type { Feature } from './dsl/feature';
import type { Parallel } from './dsl/parallelize';
import type { TextMatch } from './dsl/pattern';
import type { Wait } from './dsl/wait';

export type {
  Box,
  Cookie,
  DialogRecord,
  Download,
  Position,
  RequestRecord,
  SavedState,
} from './bridge/records';
export type { Config, HelperDefinitions, SelectorDefinitions, ServerConfig } from './config';
export type { Browser, Page } from './dsl/browser/browser';
export type { Mouse } from './dsl/browser/mouse';
export type { ClickOptions, DragOptions } from './dsl/browser/mouse-options';
export type { Callback } from './dsl/calls/callback';
export type { Context, Helpers } from './dsl/context';
export type { Feature } from './dsl/feature';
export type { Inbox, MailFilter } from './dsl/inbox';
export type { ContextOptions, FeatureOptions } from './dsl/options';
export type { Parallel } from './dsl/parallelize';
export type { TextMatch } from './dsl/pattern';
export type { Query, QueryFunction } from './dsl/query/query';
export type { PageRequest, PageResponse } from './dsl/browser/exchange';
export type { RouteHandler, RouteOptions, RouteResponse } from './dsl/browser/route';
export type { ScreenshotOptions } from './dsl/browser/screenshot';
export type { Selector, Selectors } from './dsl/query/selector';
export type { Wait, WaitOptions } from './dsl/wait';

export type { FormScenario } from './formats/form/scenario';
export type { MailAttachment, MailConfig, MailMessage } from './mail/message';

declare global {
  var feature: Feature;
  var wait: Wait;
  /** Joins `count` tasks that run at the same time. */
  var parallelize: (count: number) => Parallel;
  var should: Chai.Should;
  var expect: Chai.ExpectStatic;
  var assert: Chai.AssertStatic;

  interface Object {
    should: Chai.Assertion;
  }

  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace Chai {
    /** On a query or a browser, each of these tries again until it holds. */
    interface Assertion {
      /** The whole text that is shown, with white space normalised. */
      text(expected: TextMatch): Assertion;
      value(expected: TextMatch): Assertion;
      attr(name: string, expected?: TextMatch): Assertion;
      class(expected: TextMatch): Assertion;
      count(expected: number | { above?: number; below?: number }): Assertion;
      /** An address, or a path under `config.baseUrl`. */
      url(expected: TextMatch): Assertion;
      title(expected: TextMatch): Assertion;
      present: Assertion;
      visible: Assertion;
      /** Some part of it is within the window, and no ancestor clips that part away. */
      inViewport: Assertion;
      checked: Assertion;
      enabled: Assertion;
      focused: Assertion;
    }
    interface Include {
      text(expected: TextMatch): Assertion;
      value(expected: TextMatch): Assertion;
      attr(name: string, expected: TextMatch): Assertion;
      url(expected: TextMatch): Assertion;
      title(expected: TextMatch): Assertion;
    }
  }
}

function outsideARun(): never {
  throw new Error(
    'Specford features run only under the specford command: try `npx specford <file>`.',
  );
}

// The command puts the real things on the global object, so that every copy of this module agrees.
const running = (Symbol.for('specford') in globalThis ? globalThis : {}) as Partial<
  typeof globalThis
>;

export const feature: Feature = running.feature ?? (outsideARun as never);
export const wait: Wait = running.wait ?? {
  until: outsideARun,
  for: outsideARun,
  while: outsideARun,
};
export const parallelize: (count: number) => Parallel = running.parallelize ?? outsideARun;
export const should: Chai.Should = running.should ?? (outsideARun as never);
export const expect: Chai.ExpectStatic = running.expect ?? (outsideARun as never);
export const assert: Chai.AssertStatic = running.assert ?? (outsideARun as never);
