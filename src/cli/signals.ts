import { exitCodes } from './exit-codes.ts';

/** bin/millrace.js holds the other end of standard input, which closes however it dies. */
export function endWithLauncher(): void {
  if (process.env.MILLRACE_LAUNCHER === undefined) return;
  process.stdin.on('end', () => process.exit(exitCodes.interrupted)).resume();
}

/** From this call on, Ctrl-C and its kin abort the signal instead of ending the process. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.on('SIGINT', abort);
  if (process.platform !== 'win32') {
    // With no terminal to lose, a hang-up is ignored: the run was started by nohup, or as a job.
    const hasTerminal = process.stdout.isTTY || process.stderr.isTTY;
    process.on('SIGHUP', () => hasTerminal && abort());
    process.on('SIGTERM', abort);
  }
  return controller.signal;
}
