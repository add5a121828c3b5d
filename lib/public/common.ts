// What both entry points export.
/// <reference types="node" preserve="true" />
/// <reference types="chai" preserve="true" />
import type { AccessibilityOptions } from '../dsl/assertions/accessible';
import type { MatchScreenshotOptions } from '../dsl/assertions/match-screenshot';
import type { Parallel } from '../dsl/parallelize';
import type { TextMatch } from '../dsl/pattern';
import type { Wait } from '../dsl/wait';
import type { Blocking } from './blocking';
import { provided } from './provided';

export type {
  Box,
  ConsoleMessage,
  Cookie,
  DialogRecord,
  Download,
  Position,
  RequestRecord,
  SavedState,
} from '../bridge/records';
export type {
  Config,
  HelperDefinitions,
  ProjectConfig,
  SelectorDefinitions,
  ServerConfig,
} from '../config';
export type { Browser, Page } from '../dsl/browser/browser';
export type { Clock } from '../dsl/browser/clock';
export type { Device } from '../dsl/browser/devices';
export type { Mouse } from '../dsl/browser/mouse';
export type { ClickOptions, DragOptions } from '../dsl/browser/mouse-options';
export type { Callback } from '../dsl/calls/callback';
export type { ClockTime } from '../dsl/clock-time';
export type { Context, Helpers } from '../dsl/context';
export type { Http, HttpOptions, HttpResponse } from '../dsl/http';
export type { Inbox, MailFilter } from '../dsl/inbox';
export type { Memory, TextPart } from '../dsl/memory';
export type { ContextOptions, FeatureOptions, TestOptions, UserOptions } from '../dsl/options';
export type { Parallel } from '../dsl/parallelize';
export type { TextMatch } from '../dsl/pattern';
export type { Filter, Query, QueryFunction } from '../dsl/query/query';
export type { MemoryFile } from '../dsl/query/files';
export type { PageRequest, PageResponse } from '../dsl/browser/exchange';
export type {
  RoutedRequest,
  RouteHandler,
  RouteOptions,
  RouteResponse,
} from '../dsl/browser/route';
export type { ScreenshotOptions } from '../dsl/browser/screenshot';
export type { Selector, Selectors } from '../dsl/query/selector';
export type { Wait, WaitOptions } from '../dsl/wait';

export type { FormScenario } from '../formats/form/scenario';
export type { MailAttachment, MailConfig, MailMessage } from '../mail/message';

export type {
  EndEvent,
  EventPlace,
  EventTest,
  EvidenceEvent,
  FailureEvent,
  PlanEvent,
  RunErrorEvent,
  RunEvent,
  StartEvent,
  StepEvent,
  SummaryEvent,
} from './run-events';

export type { AccessibilityOptions, Blocking, MatchScreenshotOptions };

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace
  namespace Chai {
    /** On a query or a browser, each of these tries again until it holds. */
    interface Assertion {
      /** The whole text that is shown, with white space normalised. */
      text(expected: TextMatch): Assertion;
      /**
       * As `text`, but a hidden element has none, and the caption of an `<input>` button counts.
       * @example $('#receipt').should.contain.visibleText('Paid');
       */
      visibleText(expected: TextMatch): Assertion;
      /** The text of each visible match, in order. */
      texts(expected: readonly TextMatch[]): Assertion;
      /** A computed style. A colour may be written in any way. */
      css(name: string, expected: TextMatch | number): Assertion;
      /**
       * What the field holds.
       * @example $({ field: 'Name' }).should.have.value('Ann');
       */
      value(expected: TextMatch): Assertion;
      /**
       * The attribute is there, with that value if one is given.
       * @example $({ link: 'Help' }).should.have.attr('target', '_blank');
       */
      attr(name: string, expected?: TextMatch): Assertion;
      /**
       * It has that class, which is written without a dot.
       * @example $('li').should.have.class('done');
       */
      class(expected: TextMatch): Assertion;
      /**
       * That many elements match.
       * @example $('li').should.have.count({ above: 2 });
       */
      count(expected: number | { above?: number; below?: number }): Assertion;
      /** An address, or a path under `config.baseUrl`. */
      url(expected: TextMatch): Assertion;
      /**
       * The page's title, on a browser.
       * @example browser.should.have.title('Cart');
       */
      title(expected: TextMatch): Assertion;
      /**
       * Some element matches, even a hidden one. `exist` is the same.
       * @example $('.error').should.not.be.present;
       */
      present: Assertion;
      /**
       * Some match can be seen.
       * @example $({ text: 'Saved' }).should.be.visible;
       */
      visible: Assertion;
      /** Some part of it is within the window, and no ancestor clips that part away. */
      inViewport: Assertion;
      /**
       * It is checked or chosen.
       * @example $({ field: 'I agree' }).should.be.checked;
       */
      checked: Assertion;
      /** It is neither `disabled` nor inside something `aria-disabled`. */
      enabled: Assertion;
      /** It is `disabled`, or inside something `aria-disabled`. */
      disabled: Assertion;
      /** A field that is neither disabled nor read-only. */
      editable: Assertion;
      /** It has the keyboard's focus. */
      focused: Assertion;
      /**
       * It looks like its baseline, which lies beside the test and which `--update-screenshots` writes.
       * @example $('#cart').should.matchScreenshot('cart', { mask: $('time') });
       */
      matchScreenshot(name: string, options?: MatchScreenshotOptions): Assertion;
      /** axe-core finds no violation in it, or in the frames in it. */
      accessible: Assertion;
      /**
       * As `accessible`, by a choice of rules.
       * @example browser.should.be.accessibleWith({ except: ['color-contrast'] });
       */
      accessibleWith(options: AccessibilityOptions): Assertion;
    }
    interface Include {
      text(expected: TextMatch): Assertion;
      visibleText(expected: TextMatch): Assertion;
      /** Visible matches that contain these come in this order, with any others between. */
      texts(expected: readonly TextMatch[]): Assertion;
      css(name: string, expected: TextMatch): Assertion;
      value(expected: TextMatch): Assertion;
      attr(name: string, expected: TextMatch): Assertion;
      url(expected: TextMatch): Assertion;
      title(expected: TextMatch): Assertion;
    }
  }
}

const noWait = provided<never>('wait.until');

export const wait: Wait = provided('wait', {
  until: noWait,
  for: noWait,
  while: noWait,
  retry: noWait,
});
/** Joins `count` tasks that run at the same time. */
export const parallelize: (count: number) => Parallel = provided('parallelize');
/**
 * Gives the text back, and masks it in all that is printed or saved from then on.
 * @example const token = secret(context.http.post('/api/tokens').json.token);
 */
export const secret: (text: string | undefined) => string = provided('secret');
export const should: Chai.Should = provided('should');
export const expect: Chai.ExpectStatic = provided('expect');
export const assert: Chai.AssertStatic = provided('assert');

/**
 * Loads a module on another thread, where it can answer while a test blocks. Its functions block,
 * and give what their promises do. The path is relative to the calling file.
 * @example const port = offThread<typeof import('../app')>('../app').start();
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export const offThread: <Module = any>(path: string) => Blocking<Module> = provided('offThread');
