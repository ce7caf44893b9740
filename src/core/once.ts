export function once<T>(compute: () => T): () => T {
  let value: T | undefined;
  return (): T => {
    value ??= compute();
    return value;
  };
}
