import type { Transport } from '../connection';

const MISSING_STACK = /Missing stack, unable to build exceptionDetails for exception: (.*)$/s;

/**
 * Corrects Firefox, here or behind an endpoint. In a realm that has had a preload script it may keep
 * no stacks for promises, and then reports a script's rejection as an error of its own.
 */
export function withFirefoxCorrections(inner: Transport): Transport {
  const transport: Transport = {
    send: (message) => inner.send(message),
    onMessage: () => {},
    onClose: () => {},
  };
  inner.onClose = (reason) => transport.onClose(reason);
  inner.onMessage = (message: { id?: number; type?: string; message?: string }) => {
    const [, text] = (message.type === 'error' && MISSING_STACK.exec(message.message ?? '')) || [];
    if (text === undefined) return transport.onMessage(message);
    const exceptionDetails = { text, stackTrace: { callFrames: [] } };
    const result = { type: 'exception', exceptionDetails };
    transport.onMessage({ type: 'success', id: message.id, result });
  };
  return transport;
}
