import { apply, defineProperty, prototypeOf, sturdy } from './built-ins';
import { cheapDescendant } from './lineage';
import { begin, endWithPromise } from './open-work';
import { wrap, type Trap } from './wrap';

/** The streams of files, with their readers. Any other stream may be endless. */
const finite = sturdy(new WeakSet<object>());

const passOn: Trap<object> = (derive, stream, args) => {
  const derived = apply(derive, stream, args) as object;
  if (finite.has(stream)) finite.add(derived);
  return derived;
};

const read: Trap<object> = (original, source, args) => {
  const reading: unknown = apply(original, source, args);
  return finite.has(source)
    ? endWithPromise(begin('call', 'Blob.stream', cheapDescendant()), reading)
    : reading;
};

export function observeStreams(): void {
  const streams = prototypeOf('ReadableStream');
  let observesIteration = false;
  wrap(prototypeOf('Blob'), 'stream', (open, blob, args) => {
    const stream = apply(open, blob, args) as object;
    finite.add(stream);
    return stream;
  });
  const iterate: Trap<object> = (original, stream, args) => {
    const iterator = passOn(original, stream, args) as object;
    // Its prototype has no global name.
    if (!observesIteration && finite.has(stream)) {
      observesIteration = true;
      wrap(iterator, 'next', read);
    }
    return iterator;
  };
  wrap(streams, 'getReader', passOn);
  wrap(streams, 'pipeThrough', passOn);
  wrap(streams, 'values', iterate);
  // These two are one function.
  if (streams && 'values' in streams)
    defineProperty(streams, Symbol.asyncIterator, { value: streams.values });
  wrap(streams, 'pipeTo', read);
  wrap(prototypeOf('ReadableStreamDefaultReader'), 'read', read);
}
