import type { Engine } from '../../engine/engine.js';
import type { Edit } from '../../engine/finder.js';
import type { WarnAt } from '../../errors.js';
import { type DocumentReader, endOf, firstAfter, type Piece, type Region, type Source } from '../piece.js';
import { SqlChecks } from './checks.js';
import { CopiedRows, knowingRows } from './copy.js';
import { dialectOfDump } from './dialect.js';
import { escapeIn, SqlFitter } from './fit.js';
import { LOOKAHEAD, SqlLexer } from './lexer.js';
import { Statements } from './statements.js';
import { countLines, type NumberedSource, type Token } from './token.js';

/** A longer token is read in parts. */
const LONGEST_TOKEN = 2 ** 20;

/** What is restored fits where its pseudonym did, and needs only the escapes of a string or a cell. */
function valuesAmidText(source: Source, tokens: readonly Region[]): Region[] {
  const regions: Region[] = [];
  let start = source.start;
  for (const token of tokens) {
    if (token.kind !== 'string' && token.kind !== 'cell') continue;
    regions.push({ start, end: token.start, kind: 'text' }, token);
    start = token.end;
  }
  return [...regions, { start, end: endOf(source), kind: 'text' }];
}

/** A piece is all the whole tokens that have come. No mask depends on where one piece ends and the next begins. */
export class SqlReader implements DocumentReader {
  readonly leavesFields = true;
  private readonly statements: Statements = new Statements();
  private readonly lexer: SqlLexer = new SqlLexer(this.statements);
  private readonly engine: Engine;
  private readonly warn: WarnAt;
  private readonly isLineBuffered: boolean;
  /** They are made once the opening has told the dialect. */
  private checks: SqlChecks | undefined;
  private fitter: SqlFitter | undefined;
  private rows: CopiedRows | undefined;
  /** The offsets at which the rows of each COPY begin and end, in turn. */
  private readonly rowEdges: number[] = [];
  private line = 1;

  constructor(engine: Engine, warn: WarnAt, isLineBuffered = false) {
    this.engine = engine;
    this.warn = warn;
    this.isLineBuffered = isLineBuffered;
  }

  adapt(engine: Engine): Engine {
    return knowingRows(engine, (offset) => firstAfter(this.rowEdges, (edge) => edge, offset) % 2 === 1);
  }

  next({ start, bytes: all }: Source, isLast: boolean): Piece | undefined {
    const lineEnd = this.isLineBuffered ? all.indexOf('\n') + 1 : 0;
    const bytes = all.slice(0, Math.min(lineEnd || Infinity, LONGEST_TOKEN + LOOKAHEAD));
    const isWhole = isLast || lineEnd > 0;
    if (this.checks === undefined && !this.open(bytes, isWhole)) return undefined;
    const known = isWhole ? bytes.length : Math.max(bytes.lastIndexOf('\n') + 1, bytes.length - LOOKAHEAD);
    if (known <= 0) return undefined;
    const source = { start, bytes, line: this.line };
    const [length, regions] = this.read(source, Math.min(known, LONGEST_TOKEN), isWhole || known >= LONGEST_TOKEN);
    this.line += countLines(bytes, length);
    if (length === 0) return undefined;
    const piece = { start, bytes: bytes.slice(0, length), regions, values: [] };
    return this.engine.restores ? { ...piece, regions: (edits) => valuesAmidText(piece, regions(edits)) } : piece;
  }

  fit(region: Region, edits: Edit[], source: Source): void {
    if (this.engine.restores) escapeIn(region as Token, edits, source);
    else this.fitter?.fit(region as Token, edits, source);
  }

  finish(): void {
    this.fitter?.finish();
    this.checks?.finish();
  }

  private open(opening: string, isWhole: boolean): boolean {
    const dialect = dialectOfDump(opening, isWhole);
    if (dialect === undefined) return false;
    this.statements.dialect = dialect || undefined;
    this.checks = new SqlChecks(this.warn, dialect || undefined);
    this.fitter = new SqlFitter(this.checks, this.statements.schema, this.engine.fields);
    return true;
  }

  private read(source: NumberedSource, limit: number, mustCut: boolean): [length: number, regions: Piece['regions']] {
    const { statements } = this;
    if (statements.copied !== undefined) {
      if (this.rows === undefined) this.rowEdges.push(source.start);
      this.rows ??= new CopiedRows(statements.copied);
      const { length, cells } = this.rows.read(source, limit, mustCut);
      if (this.rows.hasEnded) {
        this.rowEdges.push(source.start + length);
        this.rows = statements.copied = undefined;
      }
      if (length > 0 || this.rows !== undefined) return [length, cells];
    }
    const { length, tokens } = this.lexer.read(source, limit, mustCut);
    if (statements.indexLine !== undefined && !this.engine.restores) this.checks?.warn('index', statements.indexLine);
    return [length, () => tokens];
  }
}
