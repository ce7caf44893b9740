// Notices a file that is read as text, as from a pipe, though only its structure says which values are credentials.
import { option, type WarnAt } from '../errors.js';
import { decodeLeniently } from '../text/utf8.js';

/** A Secret's kind comes after its data, of which it has at most 1 MB before base64. */
const WATCHED_BYTES = 2 * 1024 * 1024;
const LONGEST_SIGN = 128;
const SIGNS =
  /(?<terraform>"terraform_version": ?"[^"]{1,32}",\s{0,16}"(?:serial|variables|planned_values|values)")|(?<kind>\n[ -]{0,32}kind: Secret(?=[\r\n])|"kind": ?"Secret")|(?<data>\n[ -]{0,32}(?:data|stringData):(?=[\r\n])|"(?:data|stringData)": ?\{)/g;
const TERRAFORM = `this is a Terraform plan or state that is read as text, so its sensitive values may be missed; use ${option('format', 'json')}`;
const SECRET = `this has a Kubernetes Secret that is read as text, so its data may be missed; use ${option('format', 'yaml')} or ${option('format', 'json')}`;

export class StructureWatch {
  private readonly warn: WarnAt;
  private left = WATCHED_BYTES;
  private tail = '\n';
  private hasKind = false;
  private hasData = false;

  constructor(warn: WarnAt) {
    this.warn = warn;
  }

  noteText(bytes: Uint8Array): void {
    if (this.left === 0) return;
    const length = Math.min(bytes.length, this.left);
    const text = this.tail + decodeLeniently(bytes, 0, length);
    this.left -= length;
    this.tail = text.slice(-LONGEST_SIGN);
    for (const { groups = {} } of text.matchAll(SIGNS)) {
      this.hasKind ||= groups.kind !== undefined;
      this.hasData ||= groups.data !== undefined;
      if (groups.terraform === undefined && !(this.hasKind && this.hasData)) continue;
      this.left = 0;
      this.warn(groups.terraform === undefined ? SECRET : TERRAFORM);
      return;
    }
  }
}
