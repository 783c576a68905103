import { DeviceError } from '../compute/errors.ts';
import { formatRefusal, InputError } from '../foam/errors.ts';
import { StorageError } from '../run/store.ts';
import type { Status } from '../run/types.ts';

export const exitCodes = {
  success: 0,
  failed: 1,
  refused: 2,
  unconverged: 3,
  device: 4,
  interrupted: 130,
} as const;

export const statusExitCodes: Readonly<Record<Status, number>> = {
  converged: exitCodes.success,
  endTime: exitCodes.success,
  notConverged: exitCodes.unconverged,
  diverged: exitCodes.unconverged,
  interrupted: exitCodes.interrupted,
};

/** Only a fault in Millrace itself shows a stack trace. */
export function describeFailure(error: unknown): { code: number; lines: string[] } {
  if (error instanceof InputError) {
    const lines = error.refusals.map((refusal) => `error: ${formatRefusal(refusal)}`);
    return { code: exitCodes.refused, lines };
  }
  if (error instanceof DeviceError) {
    const remedy = 'Run "millrace info" to see the adapter, or solve with --backend cpu.';
    return { code: exitCodes.device, lines: [`error: ${error.message}`, remedy] };
  }
  if (error instanceof StorageError) {
    const remedy = 'Earlier files are intact. A run continues from them with startFrom latestTime.';
    return { code: exitCodes.failed, lines: [`error: ${error.message}`, remedy] };
  }
  if (error instanceof RangeError && /allocation failed/i.test(error.message)) {
    return { code: exitCodes.failed, lines: ['error: This machine has run out of memory.'] };
  }
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return { code: exitCodes.failed, lines: ['error: This is a fault in Millrace.', detail] };
}
