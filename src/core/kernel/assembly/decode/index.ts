import { PASS_BASE64 } from '../../decode-layout';
import { decodeBase64 } from './base64';
import { closeOutput, isFull, openOutput } from './source';
import { decodeStretches } from './stretch';

export { markEscapes } from './marks';
export { setUpDecoding } from './setup';

/**
 * Runs a pass over the text that was last marked, from the state in memory. `offset` is that of the first byte that it
 * writes. Returns whether it must be called again.
 */
export function decode(pass: i32, offset: f64): bool {
  openOutput(offset);
  if (pass === PASS_BASE64) decodeBase64();
  else decodeStretches(pass);
  closeOutput();
  return isFull();
}
