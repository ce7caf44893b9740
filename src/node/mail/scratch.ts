const KEPT_BYTES = 256 * 1024;

/** Lends room of at least a length, until the next call. A new buffer for each part would cost more than its search. */
export function scratch(): (length: number) => Buffer {
  const kept = Buffer.allocUnsafe(KEPT_BYTES);
  return (length: number): Buffer => (length <= KEPT_BYTES ? kept : Buffer.allocUnsafe(length));
}
