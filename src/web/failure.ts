import { transferHandlers } from 'comlink';
import { DeviceError } from '../compute/errors.ts';
import { InputError, type Refusal } from '../foam/errors.ts';

/** What went wrong, in words for the user. It survives the trip from a worker, as errors do not. */
export class Failure extends Error {
  constructor(
    readonly title: string,
    message: string,
    readonly refusals: readonly Refusal[] = [],
  ) {
    super(message);
  }
}

const deviceTitles: Record<DeviceError['reason'], [title: string, advice: string]> = {
  noAdapter: ['There is no GPU to run on', 'Choose the CPU under Solver.'],
  memory: ['The mesh is too large for this GPU', 'Use a coarser mesh, or the CPU under Solver.'],
  lost: ['The GPU was lost', 'Run again, or choose the CPU under Solver.'],
  faulty: ['The GPU gave a wrong answer', 'Update its driver, or choose the CPU under Solver.'],
};

export function toFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof InputError) return new Failure('The case was refused', '', error.refusals);
  if (error instanceof DeviceError) {
    const [title, advice] = deviceTitles[error.reason];
    return new Failure(title, `${error.message} ${advice}`);
  }
  return new Failure(
    'Something went wrong',
    error instanceof Error ? error.message : String(error),
  );
}

/** Call on both sides of a worker: whatever a remote call throws then arrives as a `Failure`. */
export function carryFailures(): void {
  const standard = transferHandlers.get('throw');
  if (!standard) return;
  transferHandlers.set('throw', {
    canHandle: standard.canHandle,
    serialize(thrown) {
      const { title, message, refusals } = toFailure((thrown as { value: unknown }).value);
      return [{ title, message, refusals }, []];
    },
    deserialize(failure) {
      const { title, message, refusals } = failure as Failure;
      throw new Failure(title, message, refusals);
    },
  });
}
