export type ErrorCode =
  | 'INVALID_OPTION'
  | 'INVALID_ENTRY'
  | 'INVALID_DICTIONARY'
  | 'EMPTY_DICTIONARY'
  | 'INVALID_INPUT'
  | 'UNSUPPORTED_INPUT'
  | 'UNSUPPORTED_PLATFORM'
  | 'TERMS_MAY_BE_MISSED'
  | 'UNENCODABLE'
  | 'UNKNOWN_COLUMN'
  | 'LIMIT_EXCEEDED'
  | 'REPLACEMENT_FAILED'
  | 'SCANNER_CLOSED'
  | 'READ_FAILED'
  | 'WRITE_FAILED'
  | 'UNSAFE_OUTPUT'
  | 'WORKER_FAILED'
  | 'INVALID_KEY'
  | 'INVALID_VAULT'
  | 'PSEUDONYM_COLLISION'
  | 'INVALID_STATS'
  | 'FINGERPRINT_MISMATCH';

/** Every failure. `code` is stable; the message is one line that says how to mend the fault. */
export class MaskpipeError extends Error {
  override readonly name: string = 'MaskpipeError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export type Warn = (message: string) => void;
/** For a warning about the bytes at an offset. */
export type WarnAt = (message: string, offset?: number) => void;

/** A warning without its place, by which those of one kind are known. */
export const kindOf = (warning: string): string => warning.replace(/^(?:line|offset) \d+: /, '');

/** How a message names an option, with or without a value. The command rewrites it as the flag. */
export const option = (name: string, value?: string): string =>
  `the option "${name}"${value === undefined ? '' : ` as "${value}"`}`;

/** The failure that a warning of missed terms becomes under the option `strict`. */
export const strictFailure = (message: string): MaskpipeError =>
  new MaskpipeError('TERMS_MAY_BE_MISSED', `${message} (an error under ${option('strict')})`);
