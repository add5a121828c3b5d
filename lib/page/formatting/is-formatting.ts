import { withoutInvisibles } from '../../base/text/invisibles';
import { isSameAmount, toAmount } from './amounts';
import { isCode, isSameCode } from './codes';
import { areSameWords, isAddress, isSameAddress } from './words';

/** A mask stays when its content goes: "(___) ___", "+1", "0.00", "dd/mm/yyyy", "INV-". */
const isBareMask = (actual: string): boolean =>
  /^[\s\p{Pd}\p{Sc}_.,:/()+%#@*•●]*$/u.test(
    actual.replace(/^\+\d{1,3}|^\p{L}+[:/#-]+$|\b(0+|([dmyhs])\2+)\b/giu, ''),
  );

/** Digits with nothing to show that they are a number: they may be a phone's or a date's. */
const mayBeCode = (text: string): boolean =>
  /^\+?[\d\s]+$|^\d{1,3}(\.\d{3}){2,}$|^\d\d\.\d\d$|^[\d\s]*\p{L}[\p{L}\d\s]*$/u.test(text);

/**
 * Whether a field that was given `given`, and holds `held`, has only formatted it. What may change
 * depends on the kind of text, and a change that no rule allows is no formatting.
 */
export function isFormattingOf(given: string, held: string): boolean {
  if (held === given) return true;
  const [wanted, actual] = [withoutInvisibles(given).trim(), withoutInvisibles(held).trim()];
  if (wanted === '') return isBareMask(actual);
  if (wanted === actual || actual === '') return wanted === actual;
  if (isAddress(wanted)) return isSameAddress(wanted, actual);
  const [amount, heldAmount] = [toAmount(wanted), toAmount(actual)];
  if (amount && heldAmount && isSameAmount(amount, heldAmount)) return true;
  if (amount && (!mayBeCode(wanted) || /[.,]/.test(heldAmount?.figure ?? ''))) return false;
  if (areSameWords(wanted, actual)) return true;
  // Letters with no separator are a code only if a mask makes one of them.
  const isMasked = /^[\p{L}\p{M}]+$/u.test(wanted) && /[\p{Pd}_:*•●]|^[\p{Lu}\s]+$/u.test(actual);
  return (isCode(wanted) || isMasked) && isSameCode(wanted, actual);
}
