// Notices a plan or a state of Terraform that is read as text, though only its marks say which values are sensitive.
import { option, type WarnAt } from '../../errors.js';
import { writtenShape } from '../dfa/written-shape.js';
import type { Expression, LineMatch, Sequel } from '../expression.js';
import { MARK_KEYS } from './terraform.js';

const unread = (format: string): string =>
  `a Terraform plan or state is read as text, so its sensitive values may be missed; mask it on its own, with ${option('format', format)}`;
const [UNREAD_JSON, UNREAD_YAML] = ['json', 'yaml'].map(unread);

/** For a reader that reads the marks itself, and also searches their source. */
export const isOfUnreadPlan = (warning: string): boolean => warning === UNREAD_JSON || warning === UNREAD_YAML;

const QUOTE = String.raw`\\*["']`;
const MARK = `(?:${MARK_KEYS.join('|')})`;
/** A mark that is not empty, or the version with which a plan or a state opens. */
const SIGN = new RegExp(
  String.raw`\b${MARK}(?:${QUOTE})?: ?(?:\{(?!\})|\[(?!\])|[Tt]rue\b)|(?<yaml>\b${MARK}:$)|(?<version>terraform_version${QUOTE}: ?${QUOTE}[\w.+-]{1,32}${QUOTE},)`,
  'g',
);
/** `terraform version -json` has that key too. */
const AFTER_VERSION = new RegExp(String.raw`^\s*${QUOTE}(?:serial|variables|planned_values|values)${QUOTE}`);
const LONGEST_LOOK = 128;

function find(line: string, from: number, warn: WarnAt): LineMatch[] {
  SIGN.lastIndex = from;
  for (const { 0: sign, index, groups } of line.matchAll(SIGN)) {
    const end = index + sign.length;
    if (groups?.version === undefined || AFTER_VERSION.test(line.slice(end, end + LONGEST_LOOK)))
      warn(groups?.yaml === undefined ? UNREAD_JSON : UNREAD_YAML, index);
    else if (end === line.length) {
      const sequel: Sequel = (rest, isComplete) => {
        if (AFTER_VERSION.test(rest)) warn(UNREAD_JSON, index);
        else if (!isComplete && rest.length < LONGEST_LOOK && !/\S.*[\r\n]/.test(rest)) return 'unfinished';
        return undefined;
      };
      return [{ start: index, end, maskStart: end, maskEnd: end, entry: -1, sequel }];
    }
  }
  return [];
}

/** It warns, and masks nothing. */
export const unreadPlans = (): Expression => ({
  find,
  longest: Infinity,
  shape: writtenShape(`(?:${MARK}|terraform_version)(?:${QUOTE})?:`, true),
  hasSequels: true,
});
