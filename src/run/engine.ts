import type { Backend } from '../compute/backend.ts';
import { DeviceError } from '../compute/errors.ts';
import { selectBackend, type BackendRequest } from '../compute/select.ts';
import type { FlowProblem, FlowState } from '../physics/flow/problem.ts';
import type { FlowSolver, SolverSettings } from '../integrators/solver-types.ts';
import { createFlowSolver } from '../integrators/solver.ts';
import type { Adapter, Summary } from './types.ts';

/** A solver and the backend under it, for as long as one device lasts. */
export interface Engine {
  readonly solver: FlowSolver;
  readonly backend: 'gpu' | 'cpu';
  readonly adapter: Adapter | null;
  /** Why this backend was chosen. */
  readonly reason: string;
  usage(): Usage;
  dispose(): void;
}

export type Usage = Pick<Summary, 'dispatches' | 'readbacks' | 'deviceBytes'>;

export type EngineStarter = (state: FlowState, request: BackendRequest) => Promise<Engine>;

export function flowEngines(problem: FlowProblem, settings: SolverSettings): EngineStarter {
  return async (initial, request) => {
    const { backend, reason } = await selectBackend(request);
    try {
      const solver = await createFlowSolver({ ...problem, initial }, backend, settings);
      return wrap(solver, backend, reason);
    } catch (error) {
      backend.dispose();
      throw error;
    }
  };
}

function wrap(solver: FlowSolver, backend: Backend, reason: string): Engine {
  const { kind, adapter } = backend;
  return {
    solver,
    backend: kind,
    adapter: adapter && { description: adapter.description, software: adapter.software },
    reason,
    usage() {
      if (kind === 'cpu') return { dispatches: 0, readbacks: 0, deviceBytes: 0 };
      const { dispatches, readbacks, peakBytes } = backend.counters;
      return { dispatches, readbacks, deviceBytes: peakBytes };
    },
    dispose() {
      solver.dispose();
      backend.dispose();
    },
  };
}

export function isDeviceLoss(error: unknown): error is DeviceError {
  return error instanceof DeviceError && error.reason === 'lost';
}
