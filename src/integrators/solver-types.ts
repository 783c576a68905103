import type { Vector } from '../foam/poly-mesh.ts';
import type { FieldValues } from '../physics/field-input.ts';
import type { FlowState } from '../physics/flow/problem.ts';

export interface SolverSettings {
  readonly algorithm: 'coupled' | 'segregated';
  readonly preconditioner: 'multigrid' | 'jacobi';
  /** `mixed` keeps state and residual in f64 on the host. It changes nothing on the CPU. */
  readonly precision: 'single' | 'mixed';
  readonly tolerance: number;
}

export const defaultSettings: SolverSettings = {
  algorithm: 'coupled',
  preconditioner: 'multigrid',
  precision: 'single',
  tolerance: 1e-5,
};

/** A state, and what follows from it on the faces. SI units, in the mesh's own order. */
export interface FlowFields extends FlowState {
  /** Volume flux, or the mass flux of a gas, out of the owner, for every face; zero on `empty` patches. */
  readonly flux: Float64Array;
  /** Values on boundary faces, counted from the first of them; the cell's own on `empty` patches. */
  readonly boundaryVelocity: Float64Array;
  readonly boundaryPressure: Float64Array;
  /** The fields of `Model.fields`. Their cell values are in `others` too. */
  readonly outputs?: readonly FieldValues[];
  /**
   * What models give on each boundary face for function objects, by name. `viscousStress` is the
   * force of the fluid on a unit area, less pressure, and is there whenever the flow has a model.
   */
  readonly onBoundary?: Readonly<Record<string, Float64Array>>;
  /** The acceleration that holds the mean velocity, where that is forced. */
  readonly drivingGradient?: number;
}

export interface Progress {
  /**
   * `stalled`: the corrections have stopped falling at the rounding level of f32.
   * `diverged`: the solver has given up, and holds the last finite state.
   */
  readonly verdict: 'continue' | 'converged' | 'stalled' | 'diverged';
  /** Outer and linear iterations taken by this call. */
  readonly iterations: number;
  readonly linearIterations: number;
  /** RMS of the last correction over the field's scale, which the tolerance applies to. */
  readonly corrections: Readonly<Record<string, number>>;
  /** The scaled residual of each discrete equation, and the imbalances `mass` and `energy`. On some iterations only. */
  readonly equationResiduals?: Record<string, number>;
  /** The corrections fall slowly enough that the run may turn out `stagnant`. */
  readonly slow?: boolean;
  /** The state is sound and on the case's own equations, but the corrections have stopped falling. */
  readonly stagnant?: boolean;
  /** This iteration broke down, and the solver has gone back to its last sound state. */
  readonly rejected?: boolean;
  /** Something that the user should be told, such as that the solver has backed off. */
  readonly notice?: string;
  /** What went wrong at `fault`, where a model knows. */
  readonly cause?: string;
  /** Where it went wrong, when the verdict is `diverged`. */
  readonly fault?: { readonly field: string; readonly cell: number; readonly position: Vector };
}

export interface BoundaryIntegral {
  readonly name: string;
  readonly value: number;
  /** What a change of it is measured against. */
  readonly scale: number;
}

export interface FlowSolver {
  /** One outer iteration of a steady problem. */
  iterate(): Promise<Progress>;
  /**
   * One time step, iterated to convergence. The verdict is `continue` when the step ran out of
   * iterations first; after `diverged` the state is that of the step's start.
   */
  advance(deltaT: number): Promise<Progress>;
  /** The largest Courant number that a step of one second would have, in the present state. */
  courantRate(): Promise<number>;
  /** Copies the present state to the host. A new solver given it as `initial` carries on from it. */
  fields(): Promise<FlowFields>;
  /** `Progress.equationResiduals` for the present state of a steady run. */
  equationResiduals(): Promise<Record<string, number>>;
  /** Wall force and heat flow, and each open patch's flux and mean pressure. */
  boundaryIntegrals(): Promise<BoundaryIntegral[]>;
  /** Frees the solver's arrays. The backend stays usable. */
  dispose(): void;
}
