// Chromium crashes a tab if it is asked to describe a closed window, which a page may well log or throw.

/** Runs in the page. Gives the value, or words in its place if it is or holds a closed window. */
function withoutClosedWindow(value: unknown): unknown {
  const MOST_OBJECTS = 10_000;
  try {
    const found = new Set([value]);
    for (const one of found) {
      if (typeof one !== 'object' || !one || found.size > MOST_OBJECTS) continue;
      const kind = Object.prototype.toString.call(one).slice('[object '.length, -1);
      // A window of another origin passes for an object with no prototype.
      const mayBeWindow = /^(Window|global)$/.test(kind) || !Object.getPrototypeOf(one);
      if (mayBeWindow && 'postMessage' in one && 'closed' in one) {
        if (one.closed === true)
          return one === value ? '[closed window]' : '[object with a closed window]';
      } else if (/^(Map|Set)$/.test(kind)) {
        for (const part of [...(one as Set<unknown>).entries()].flat()) found.add(part);
      } else if (/^(Object|Array)$/.test(kind)) {
        for (const key of Object.keys(one)) {
          const part: unknown = Object.getOwnPropertyDescriptor(one, key)?.value;
          if (typeof part === 'object') found.add(part);
        }
      }
    }
  } catch {
    // The page may have replaced any built-in, and its value is then described as it is.
  }
  return value;
}

/** The function by which the mapper has what is logged or thrown described. */
const IDENTITY = /^\(?(\w+)\)? ?=> ?\1$/;

/** Gives the parameters of a `Runtime.callFunctionOn`, made safe. */
export const avoidingClosedWindows = <Call extends { functionDeclaration?: string }>(
  call: Call,
): Call =>
  IDENTITY.test(call.functionDeclaration ?? '')
    ? { ...call, functionDeclaration: String(withoutClosedWindow) }
    : call;
