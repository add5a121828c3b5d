// An ESLint rule that keeps the imports between the folders of lib/ pointing one way.
import { dirname, join, relative, resolve } from 'node:path';
import { root } from './fingerprint.mjs';

const UNDER_THE_MODEL = ['driver/protocol/', 'driver/call-failure', 'type:bridge/'];

/** What each part may import, besides itself and base/. `type:` allows types alone. The first match applies. */
const ALLOWED = {
  'cli/': [
    'monitor/',
    'site/',
    'runner/',
    'report/',
    'options/',
    'ipc/',
    'bridge/',
    'formats/',
    'loader/',
    'driver/connectors/install/',
    'language-server/',
    'agent/',
    'type:public/',
  ],
  'language-server/': [
    'formats/',
    'loader/',
    'runner/',
    'site/reference/',
    'site/unindent',
    'dsl/browser/keys',
    'type:ipc/',
  ],
  'agent/': ['runner/', 'report/', 'formats/', 'loader/', 'type:ipc/', 'type:dsl/'],
  'monitor/': ['runner/', 'report/', 'mail/', 'type:ipc/'],
  'site/': ['type:ipc/', 'report/', 'formats/', 'loader/'],
  'runner/': [
    'ipc/',
    'options/',
    'loader/',
    'report/',
    'mail/',
    'type:dsl/',
    'type:bridge/',
    'type:config',
    'driver/connectors/install/',
  ],
  // Another process than the runner's: the two share ipc/ and options/, and no other code.
  'worker/': [
    'ipc/',
    'options/',
    'formats/',
    'loader/',
    'off-thread/',
    'dsl/',
    'bridge/',
    'report/',
    'type:config',
  ],
  'ipc/': [
    'type:bridge/',
    'type:config',
    'type:dsl/',
    'type:mail/',
    'type:options/',
    'type:report/',
  ],
  'options/': ['type:bridge/', 'type:config', 'dsl/'],
  'formats/': ['loader/', 'dsl/', 'type:bridge/', 'type:mail/'],
  'off-thread/': ['loader/'],
  'loader/': [],
  'dsl/': ['type:bridge/', 'type:mail/', 'type:options/'],
  'report/': ['type:bridge/', 'type:public/'],
  'mail/': [],
  // State and events, with no operation on them.
  'driver/model/': [
    ...UNDER_THE_MODEL,
    'driver/network/',
    'driver/idle/',
    'type:driver/connectors/connection',
  ],
  // What is waited for is decided with no browser and no model.
  'driver/idle/': ['type:bridge/'],
  'driver/network/': UNDER_THE_MODEL,
  'driver/protocol/': [
    ...UNDER_THE_MODEL,
    'type:driver/connectors/connection',
    'type:driver/idle/',
  ],
  'driver/': ['bridge/messages', 'type:bridge/', 'type:page/'],
  // What is visible, usable and written depends on no selector, action or assertion.
  'page/seeing/': ['page/dom/', 'type:bridge/'],
  'page/dom/': [],
  // These two share the page's own realm, and none of the sandbox's state.
  'page/observer/': ['type:bridge/'],
  'page/clock/': ['type:page/observer/', 'type:bridge/'],
  'page/': ['type:bridge/'],
  'bridge/': [],
  'base/': [],
  '': ['type:', 'public/'],
};

/** The rest of the driver sees a connection, and never which browser is behind it. */
const CONNECTOR_DOORS = /^driver\/connectors\/(connect|connection)$/;

export const inLib = (path) =>
  relative(join(root, 'lib'), path)
    .replaceAll('\\', '/')
    .replace(/\.[jt]s$/, '');

export function mayImport(from, to, typesOnly) {
  const part = Object.keys(ALLOWED).find((prefix) => from.startsWith(prefix));
  if (part === 'driver/' && to.startsWith('driver/connectors/')) {
    return from.startsWith('driver/connectors/') || CONNECTOR_DOORS.test(to);
  }
  const allowed = [...ALLOWED[part], ...(part ? [part, 'base/'] : [])];
  return allowed.some((rule) =>
    rule.startsWith('type:') ? typesOnly && to.startsWith(rule.slice(5)) : to.startsWith(rule),
  );
}

export const layers = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = (node, source) => {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const [from, to] = [context.filename, resolve(dirname(context.filename), source.value)].map(
        inLib,
      );
      if (mayImport(from, to, node.importKind === 'type' || node.exportKind === 'type')) return;
      context.report({ node, message: `${from} may not import ${to}. See docs/architecture.md.` });
    };
    return {
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': (node) =>
        check(node, node.source),
      'CallExpression[callee.name="require"]': (node) => check(node, node.arguments[0]),
    };
  },
};
