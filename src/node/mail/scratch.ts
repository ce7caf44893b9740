const KEPT_BYTES = 256 * 1024;

/** Lends room of at least a length, until the next call. A new buffer for each part would cost more than its search. */
export function scratch(): (length: number) => Buffer {
  const kept = Buffer.allocUnsafe(KEPT_BYTES);
  return (length: number): Buffer => (length <= KEPT_BYTES ? kept : Buffer.allocUnsafe(length));
}

const SLAB_BYTES = 512 * 1024;
let slab = Buffer.alloc(0);
let used = 0;

/** As `Buffer.from`, whose own pool is too small for most parts. */
export function pooled(text: string, encoding: 'latin1' | 'base64' | 'utf8'): Buffer {
  const most = encoding === 'utf8' ? text.length * 3 : text.length;
  if (most > SLAB_BYTES / 4) return Buffer.from(text, encoding);
  if (used + most >= slab.length) [slab, used] = [Buffer.allocUnsafeSlow(SLAB_BYTES), 0];
  const start = used;
  used += slab.write(text, start, encoding);
  return slab.subarray(start, used);
}
