// The pieces of a secret that are secret by themselves, since programs print them alone.
import { type Span, secretSpan } from './secret-openings.js';
import { looksRandom } from './secret-randomness.js';

const SHORTEST_PART = 8;
/** What is known to be a password may be shorter. */
const SHORTEST_PASSWORD = 6;
/** JSON in a dotenv value in a line of a secret, and no deeper than twice that. */
const DEEPEST = 6;
const ARMOUR = /^-{4,5} ?(BEGIN|END) /;
/** A line of dotenv or INI, or a line of YAML or of printed JSON. Base64's padding is no value. */
const SETTING = /^(?:export\s+)?["']?[A-Za-z_][\w. -]{0,200}["']?\s*(?:=|:\s)\s*(?!=*$)(.*)$/;
/** The settings of a connection string that say where and how to connect. */
const ADDRESS =
  /^\s*(?:server|host|data source|database|initial catalog|driver|provider|endpoint\w*|defaultendpointsprotocol)\s*=[^@]*$/i;

export interface SecretPart {
  readonly text: string;
  /** Its first characters are secret too, which is not so if they are a setting's name or a key's first line. */
  readonly mayBeCut: boolean;
  /** Where it is secret, if its opening is not. That is a part too. */
  readonly span: Span | undefined;
}

function jsonValues(text: string): string[] | undefined {
  if (!/^[[{"]/.test(text)) return undefined;
  const values: string[] = [];
  try {
    JSON.parse(text, (_key, value) => {
      if (typeof value === 'string' || typeof value === 'number') values.push(String(value));
      return value;
    });
    return values;
  } catch {
    return undefined;
  }
}

/** The pieces that a text is made of; none if it has no structure. */
function piecesOf(text: string): string[] {
  const unquoted = /^(["'`])(.*)\1(?:,|\s+[#;].*)?$/s.exec(text)?.[2];
  const lines = text.split(/[\r\n]+/);
  const pieces = [...(jsonValues(text) ?? []), ...(unquoted === undefined ? [] : [unquoted])];
  if (lines.length > 1) return [...pieces, ...lines];
  const value = SETTING.exec(text)?.[1];
  // The value may be followed by a comment, or by more settings as in a connection string.
  const settings = value !== undefined && /;\s*[\w ]+=/.test(value) ? text.split(';') : [];
  return value === undefined ? pieces : [...pieces, value, value.replace(/\s+[#;].*$/, ''), ...settings];
}

/** The pieces of a line that has a span. A URL or a connection string may hold more than one credential. */
function piecesBeside(line: string): string[] {
  if (/^[\w. -]+=[^;]*;\s*[\w ]+=/.test(line)) return line.split(';').filter((setting) => !ADDRESS.test(setting));
  const afterHost = /^[\w+.:-]+:\/\/[^/?;]*(.*)/.exec(line)?.[1];
  return afterHost?.split(/[/?&;=]/).filter(looksRandom) ?? piecesOf(line);
}

/** The secret itself, then each part once. */
export function partsOf(secret: string): SecretPart[] {
  const parts = new Map<string, SecretPart>();
  function visit(text: string, depth: number, isPassword: boolean): void {
    const isLine = !/[\r\n]/.test(text);
    const isTooShort = text.length < (isPassword ? SHORTEST_PASSWORD : SHORTEST_PART);
    if (parts.has(text) || (depth > 0 && (isTooShort || (isLine && ARMOUR.test(text))))) return;
    const span = isLine && depth < DEEPEST ? secretSpan(text) : undefined;
    const pieces = span !== undefined ? piecesBeside(text) : depth < DEEPEST ? piecesOf(text) : [];
    // A password may happen to look like a setting.
    const isToken = (depth === 0 || isPassword) && isLine && !/^[[{]/.test(text);
    parts.set(text, { text, span, mayBeCut: !ARMOUR.test(text) && (pieces.length === 0 || isToken) });
    if (span !== undefined) visit(text.slice(...span).trim(), depth + 1, true);
    for (const piece of pieces) visit(piece.trim(), depth + 1, false);
  }
  visit(secret, 0, false);
  return [...parts.values()];
}
