/**
 * Runs a task on request, one at a time. Requests that come while it runs are merged into one more
 * run, so slow work never builds a queue. The promise settles once nothing is left to do.
 */
export function singleFlight(task: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | undefined;
  let wanted = false;
  const drain = async (): Promise<void> => {
    try {
      // Lets requests of the same moment merge, and keeps the task's reads out of the caller's effect.
      await Promise.resolve();
      while (wanted) {
        wanted = false;
        await task();
      }
    } finally {
      running = undefined;
    }
  };
  return () => {
    wanted = true;
    return (running ??= drain());
  };
}
