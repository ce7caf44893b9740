import type { KernelSection, Shape } from '../automaton/tables.js';
import { MaskpipeError } from '../errors.js';
import { platform } from '../platform.js';
import { KERNEL_BASE64 } from './binary.generated.js';

/** The functions of assembly/index.ts. Positions are addresses, and truth is 0 or 1. */
export interface KernelCalls {
  setUp(): void;
  find(context: number, from: number, end: number, isLast: boolean): void;
  addHit(start: number, end: number, rank: number): void;
  addAllowed(start: number, end: number): void;
  listOccurrences(): number;
  setUpDecoding(): void;
  plan(context: number, from: number, end: number, isLast: boolean): number;
  planWhole(start: number, end: number, isLast: boolean, reading: number): void;
  releaseAll(): void;
  setOutput(text: number, textEnd: number, segments: number, segmentsEnd: number): void;
  decode(reading: number): number;
  childOf(node: number, symbol: number): number;
  holdFrom(at: number): void;
  resolve(covered: number, allowed: number): number;
  count(matchCount: number): void;
  addCount(entry: number, amount: number): void;
  forgetRest(): void;
  takeCounted(): number;
  findUnmasked(first: number, matchCount: number): number;
  render(output: number, covered: number, matchCount: number): number;
  writeHidden(output: number, start: number, end: number, fills: boolean): number;
  listShapeEnds(columns: number, lineStart: number, first: number, usesLanes: boolean): number;
  useNearMarks(address: number, size: number): void;
  markNear(low: number, high: number, edits: number): void;
  listNearStarts(traits: number): number;
  isStartEdge(at: number): number;
  endOfCharacter(at: number): number;
  baseOf(at: number): number;
  csiEnd(at: number): number;
  csiAround(at: number): number;
  isInCsiOf(context: number, at: number, end: number): number;
  setViewRoom(state: number, keyCache: number, spans: number, notes: number): void;
  readJson(start: number, end: number, text: number, offset: number, isLast: boolean): number;
  readCsv(start: number, end: number, text: number, offset: number, isLast: boolean): number;
}

export type DecodingSetting =
  'readings' | 'mostSpaces' | 'longestInRun' | 'needsLines' | 'mindsEveryEscape' | 'joinsAnyWords' | 'expectsWestern';

/** The variables of assembly/settings.ts. */
export type Setting =
  | keyof Shape
  | KernelSection
  | DecodingSetting
  | 'base64Bytes'
  | 'capitals'
  | 'hexBytes'
  | 'runStarts'
  | 'hexStarts'
  | 'stretches'
  | 'splitsCase'
  | 'lineBuffered'
  | 'strategy'
  | 'leftmostLongest'
  | 'fillCharacter'
  | 'fillLength'
  | 'entryStates'
  | 'countedEntries'
  | 'nonNames'
  | 'sliceLength'
  | 'symbols'
  | 'offsets'
  | 'states'
  | 'foldedText'
  | 'wordStarts'
  | 'unspacedStarts'
  | 'complexBytes'
  | 'hitStarts'
  | 'anchorStarts'
  | 'doubtfulStarts'
  | 'input'
  | 'hits'
  | 'allowEnds'
  | 'matches'
  | 'candidates';

/** The functions of assembly/host.ts. */
export interface Host {
  describe(code: number): number;
  standInOf(code: number): number;
  nextState(row: number, byte: number): number;
  isSpeltAs(entry: number, start: number, end: number, isStrict: number): boolean;
  entityCode(start: number, end: number): number;
  placeOf(from: number, start: number, end: number): number;
  isCharsetRead(start: number, end: number): boolean;
  codePageCharacter(at: number, end: number): number;
}

/** @internal */
export type Instance = KernelCalls & Record<Setting, WebAssembly.Global>;

let compiled: WebAssembly.Module | undefined;

/** @internal For a platform that compiles WebAssembly only as it loads modules. */
export function useKernel(kernel: WebAssembly.Module): void {
  compiled = kernel;
}

function compileKernel(): WebAssembly.Module {
  try {
    return new WebAssembly.Module(platform.fromBase64(KERNEL_BASE64));
  } catch (cause) {
    throw new MaskpipeError(
      'UNSUPPORTED_PLATFORM',
      `WebAssembly with SIMD cannot be compiled here; in a Cloudflare Worker, bundle with the export condition "workerd"; in a page, allow 'wasm-unsafe-eval'; in Node, do without --jitless`,
      { cause },
    );
  }
}

/** @internal */
export function instantiate(memory: WebAssembly.Memory, host: Host): Instance {
  compiled ??= compileKernel();
  return new WebAssembly.Instance(compiled, { env: { memory }, host: { ...host } }).exports as unknown as Instance;
}
