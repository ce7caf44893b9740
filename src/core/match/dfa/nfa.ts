// The shapes of regexes, fields and detectors, as one NFA over bytes. A shape may match more than its pattern does, since
// it only says where to look.

/** Every byte beyond ASCII is this one member of a set. */
export const WIDE = 0x80;

// What a node may ask of the place that it stands at, as re2js numbers it.
export const AT_LINE_START = 0b0101;
export const AT_LINE_END = 0b1010;
export const AT_WORD_EDGE = 0b1_0000;
export const INSIDE_WORD = 0b10_0000;

export interface Node {
  /** The bytes that it takes, each as 1. A node without them takes none. */
  readonly bytes?: Uint8Array;
  readonly asks?: number;
  /** The shape that ends here. */
  readonly ends?: number;
  readonly next: Node[];
}

export interface Shape {
  /** It is of a pattern that sees lines without their colour codes and invisible characters. */
  readonly readsLines: boolean;
  /** Returns the first of its nodes, which lead to `end`. It may stop after `depth` characters. */
  build(end: Node, depth: number): Node;
}

export const bytesWhere = (holds: (byte: number) => boolean): Uint8Array =>
  new Uint8Array(WIDE + 1).map((_, byte) => Number(holds(byte)));
