/** Runs actions one at a time, in the order in which they were asked for. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<T>(action: () => Promise<T>): Promise<T> {
    const result = this.last.then(action);
    this.last = result.catch(() => undefined);
    return result;
  }
}

/** Waits for a value that may be a promise, but no longer than until the signal aborts. */
export function untilAborted(value: unknown, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const stop = (): void => resolve();
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    Promise.resolve(value)
      .then(stop, reject)
      .finally(() => signal.removeEventListener('abort', stop));
  });
}

const breathMilliseconds = 50;

/**
 * On the CPU a solve never waits for anything, so signals, messages and timers would not be served.
 * The function that this gives lets them in now and then.
 */
export function breather(): () => Promise<void> {
  let last = performance.now();
  return async () => {
    if (performance.now() - last < breathMilliseconds) return;
    await new Promise((resolve) => setTimeout(resolve));
    last = performance.now();
  };
}
