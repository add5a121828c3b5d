import { checkConformance } from '../webkit/conformance';

// What leans most on the connector. `npm run test:webkit:whole` runs the rest too.
checkConformance('passes a sample of the conformance suite', [
  'browser/',
  ...['click', 'focus-and-keys', 'later-undo', 'mouse', 'pauses', 'transfer', 'upload'].map(
    (name) => `actions/${name}.ts`,
  ),
  ...['frames', 'hostile-pages', 'reads', 'screenshots'].map((name) => `page/${name}.ts`),
]);
