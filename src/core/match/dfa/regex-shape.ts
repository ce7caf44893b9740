// The shape of a regular expression, from the program that re2js has compiled it to.
import type { RE2JS } from 're2js';
import { bytesWhere, type Node, type Shape, WIDE } from './nfa.js';

interface Instruction {
  readonly op: number;
  readonly out: number;
  readonly arg: number;
  readonly runes: ArrayLike<number>;
  matchRune(code: number): boolean;
}

interface Program {
  readonly start: number;
  readonly inst: readonly Instruction[];
}

/** The Kelvin sign and the long s, which are cases of ASCII letters. */
const WIDE_CASES: readonly number[] = [0x212a, 0x17f];

function bytesOf(instruction: Instruction): Uint8Array {
  const takesWide =
    instruction.runes[instruction.runes.length - 1] >= WIDE || WIDE_CASES.some((code) => instruction.matchRune(code));
  return bytesWhere((byte) => (byte === WIDE ? takesWide : instruction.matchRune(byte)));
}

/** The program is no promised part of re2js. So whatever is not known here ends the shape, which only makes it looser. */
function build(program: Program, end: Node, depth: number): Node {
  const operations = program.inst[0].constructor as unknown as Record<string, number>;
  const nodes = program.inst.map((): Node => ({ next: [] }));
  const isSeen = new Uint8Array(nodes.length);
  // A level holds the steps that come after as many characters.
  for (let level = [program.start], taken = 0; level.length > 0; taken++) {
    const following: number[] = [];
    for (const index of level) {
      if (isSeen[index] !== 0) continue;
      isSeen[index] = 1;
      const { op, out, arg } = program.inst[index];
      const is = (...names: string[]): boolean => names.some((name) => operations[name] === op);
      const takes = taken < depth && is('RUNE', 'RUNE1', 'RUNE_ANY', 'RUNE_ANY_NOT_NL');
      const targets = is('ALT', 'ALT_MATCH') ? [out, arg] : takes || is('CAPTURE', 'NOP', 'EMPTY_WIDTH') ? [out] : [];
      const next = targets.length > 0 || is('FAIL') ? targets.map((target) => nodes[target]) : [end];
      if (takes) nodes[index].next.push({ bytes: bytesOf(program.inst[index]), next });
      else nodes[index].next.push({ asks: is('EMPTY_WIDTH') ? arg : 0, next });
      (takes ? following : level).push(...targets.filter((target) => isSeen[target] === 0));
    }
    level = following;
  }
  return nodes[program.start];
}

export function regexShape(pattern: RE2JS): Shape {
  const program = (pattern.re2() as { prog?: Program }).prog;
  return {
    readsLines: true,
    build(end: Node, depth: number): Node {
      const anyCharacter: Node = { bytes: bytesWhere(() => true), next: [end] };
      const isKnown = typeof program?.inst?.[0]?.matchRune === 'function' && 'RUNE' in program.inst[0].constructor;
      return isKnown ? build(program, end, depth) : anyCharacter;
    },
  };
}
