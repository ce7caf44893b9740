// The pieces of a secret that are secret by themselves, since programs print them alone.

const SHORTEST_PART = 8;
/** JSON in a dotenv value in a line of a secret, and no deeper than twice that. */
const DEEPEST = 6;
const ARMOUR = /^-{4,5} ?(BEGIN|END) /;
/** A line of dotenv or INI, or a line of YAML or of printed JSON. Base64's padding is no value. */
const SETTING = /^(?:export\s+)?["']?[A-Za-z_][\w. -]*["']?\s*(?:=|:\s)\s*(?!=*$)(.*)$/;

export interface SecretPart {
  readonly text: string;
  /** Its first characters are secret too, which is not so if they are a setting's name or a key's first line. */
  readonly mayBeCut: boolean;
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

/** The secret itself, then each part once. */
export function partsOf(secret: string): SecretPart[] {
  const parts = new Map<string, boolean>();
  function visit(text: string, depth: number): void {
    if (parts.has(text) || (depth > 0 && (text.length < SHORTEST_PART || (ARMOUR.test(text) && !/[\r\n]/.test(text)))))
      return;
    const pieces = depth < DEEPEST ? piecesOf(text) : [];
    // A password may happen to look like a setting.
    const isToken = depth === 0 && !/[\r\n]/.test(text) && !/^[[{]/.test(text);
    parts.set(text, !ARMOUR.test(text) && (pieces.length === 0 || isToken));
    for (const piece of pieces) visit(piece.trim(), depth + 1);
  }
  visit(secret, 0);
  return Array.from(parts, ([text, mayBeCut]) => ({ text, mayBeCut }));
}
