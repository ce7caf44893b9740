// Padding shows base64 that is too short to be found by its length.
import { BASE64 } from '../../../decode-layout';
import { addRun, addRunsBefore, runStartBefore } from '../base64-runs';
import { addRow, HINT } from '../table';

function notePadding(at: i32): i32 {
  const start = runStartBefore(at);
  if (at - start < 6) return 0;
  addRunsBefore(start);
  addRun(start);
  return 0;
}

export function addRows(): void {
  // The last character before padding has its spare bits clear.
  addRow(BASE64, HINT, notePadding.index, '=[^0-9A-Za-z]', '[048AEIMQUYcgkosw]');
}
