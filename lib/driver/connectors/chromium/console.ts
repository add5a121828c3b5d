import type { Targets } from './targets';

/** BiDi says of a logged error only that it is one. Chromium's own event has its words. */
export function describeLoggedValues(targets: Targets): void {
  targets.onNew(({ client }) =>
    client.on('Runtime.consoleAPICalled', ({ args }) => {
      for (const [index, { subtype = '', className = '', description }] of args.entries()) {
        const isOpaque =
          /^(error|typedarray|arraybuffer|dataview|promise|weakmap|weakset)$/.test(subtype) ||
          className === 'DOMException';
        if (isOpaque && description)
          args[index] = { type: 'string', value: description.replace(/\n {4}at .*/g, '') };
      }
    }),
  );
}
