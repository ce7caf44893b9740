import { MaskpipeError } from '../errors.js';
import { FIXED_END, PADDING } from './layout.js';

const PAGE = 65_536;
const SMALLEST_AREA = 8192;
/** The kernel's addresses are signed. */
const LARGEST = 2 ** 31 - PAGE;

const NO_ADDRESS_SPACE =
  'a masker reserves 10 GB of address space, and there is none; keep fewer maskers at once, raise ulimit -v, or set NODE_OPTIONS=--disable-wasm-trap-handler';

function outOfMemory(cause?: unknown): MaskpipeError {
  const message =
    'out of WebAssembly memory (2 GB for a masker); use a smaller dictionary, or keep fewer maskers at once';
  return new MaskpipeError('LIMIT_EXCEEDED', message, { cause });
}

/** One masker's WebAssembly memory. Nothing in it is freed until all of it is. */
export class Memory {
  /** @internal Users' compilers may not know the WebAssembly types. */
  readonly wasm: WebAssembly.Memory;
  // Growing replaces these views, so read them anew after any allocation.
  bytes: Uint8Array;
  words: Int32Array;
  doubles: Float64Array;
  private top: number = FIXED_END;

  constructor(expectedBytes: number) {
    try {
      this.wasm = new WebAssembly.Memory({ initial: Math.ceil(Math.min(LARGEST, FIXED_END + expectedBytes) / PAGE) });
    } catch (error) {
      throw new MaskpipeError('LIMIT_EXCEEDED', NO_ADDRESS_SPACE, { cause: error });
    }
    this.bytes = new Uint8Array(this.wasm.buffer);
    this.words = new Int32Array(this.wasm.buffer);
    this.doubles = new Float64Array(this.wasm.buffer);
  }

  /** An area that vector loops may overrun, on a cache line of its own. */
  allocate(size: number): number {
    return this.take(size + PADDING, 64);
  }

  take(size: number, alignment: number): number {
    const address = Math.ceil(this.top / alignment) * alignment;
    if (address + size + PADDING > this.bytes.length) this.grow(address + size + PADDING);
    this.top = address + size;
    return address;
  }

  private grow(size: number): void {
    if (size > LARGEST) throw outOfMemory();
    try {
      this.wasm.grow(Math.ceil((Math.min(LARGEST, size + 16 * PAGE) - this.bytes.length) / PAGE));
    } catch (error) {
      throw outOfMemory(error);
    }
    this.bytes = new Uint8Array(this.wasm.buffer);
    this.words = new Int32Array(this.wasm.buffer);
    this.doubles = new Float64Array(this.wasm.buffer);
  }
}

/** Room that is used again and again, and moves when it must grow. */
export class Area {
  private readonly memory: Memory;
  private address = 0;
  private capacity = 0;

  constructor(memory: Memory) {
    this.memory = memory;
  }

  /** Returns its address. What it held is lost if that changes. */
  reserve(size: number): number {
    if (size > this.capacity || this.address === 0) {
      this.capacity = Math.max(size, this.capacity * 2, SMALLEST_AREA);
      this.address = this.memory.allocate(this.capacity);
    }
    return this.address;
  }
}
