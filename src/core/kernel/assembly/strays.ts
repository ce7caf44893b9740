// Counts the stray bytes, those that are not valid UTF-8. A strategy notes each that it passes. Those in held text are
// met again in the next window, so they are taken off, and each is counted once.

import { TOP_BIT } from './byte-classes';
import { codeLength, infoAt } from './characters';
import { byteAt, horizon, limit } from './window';

let noted: i32 = 0;

export function forgetStrays(): void {
  noted = 0;
}

export function noteStray(): void {
  noted++;
}

export function straysBeforeHorizon(): i32 {
  let count = noted;
  for (let at = horizon; count > 0 && at < limit; at += codeLength) {
    infoAt(at);
    if (codeLength === 1 && byteAt(at) >= TOP_BIT) count--;
  }
  return count;
}
