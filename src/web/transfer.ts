import { transfer } from 'comlink';

/** Marks every typed array within a message to be moved to the other thread instead of copied. */
export function moved<T>(message: T): T {
  const buffers = new Set<ArrayBuffer>();
  const collect = (value: unknown): void => {
    if (ArrayBuffer.isView(value)) buffers.add(value.buffer as ArrayBuffer);
    else if (typeof value === 'object' && value !== null) Object.values(value).forEach(collect);
  };
  collect(message);
  return transfer(message, [...buffers]);
}
