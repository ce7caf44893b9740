// Notices a plan or a state that is read as text, as from a pipe, though only its marks say which values are sensitive.
import { option, type WarnAt } from '../errors.js';
import { decodeLeniently } from '../text/utf8.js';

/** Past this, looking would slow every stream. */
const WATCHED_BYTES = 2 * 1024 * 1024;
const LONGEST_SIGN = 128;
const SIGN =
  /"terraform_version": ?"[^"]{1,32}",\s{0,16}"(?:serial|variables|planned_values|values)"|\n[ -]{1,64}(?<yaml>sensitive_values|sensitive_attributes|(?:before|after)_sensitive):\r?\n/;

export class StructureWatch {
  private readonly warn: WarnAt;
  private left = WATCHED_BYTES;
  private tail = '\n';

  constructor(warn: WarnAt) {
    this.warn = warn;
  }

  noteText(bytes: Uint8Array): void {
    if (this.left === 0) return;
    const length = Math.min(bytes.length, this.left);
    const text = this.tail + decodeLeniently(bytes, 0, length);
    this.left -= length;
    this.tail = text.slice(-LONGEST_SIGN);
    const sign = SIGN.exec(text);
    if (sign === null) return;
    this.left = 0;
    const mend = option('format', sign.groups?.yaml === undefined ? 'json' : 'yaml');
    this.warn(
      `this is a Terraform plan or state that is read as text, so its sensitive values may be missed; use ${mend}`,
    );
  }
}
