// Padding shows base64 that is too short to be found by its length.
import { BASE64 } from '../../../decode-layout';
import { afterColourCode } from '../../terminal';
import { byteAt } from '../../window';
import { addRun, addRunsBefore, isPadded, runStartBefore, SHORTEST_PADDED } from '../base64-runs';
import { isAlphanumeric } from '../source';
import { addRow, HINT } from '../table';

function notePadding(at: i32): i32 {
  const start = runStartBefore(at);
  if (at - start < SHORTEST_PADDED) return 0;
  // The value may begin after a sign or a colour code in the run.
  let first = afterColourCode(start);
  const earliest = first;
  while (first < at && !((first === earliest || !isAlphanumeric(byteAt(first - 1))) && isPadded(first, at))) first++;
  if (first >= at) return 0;
  addRunsBefore(start);
  addRun(start);
  return 0;
}

export function addRows(): void {
  // The last character before padding has its spare bits clear.
  addRow(BASE64, HINT, notePadding.index, '=[^0-9A-Za-z]', '[048AEIMQUYcgkosw]');
}
