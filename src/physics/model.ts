import type { Equation } from '../fv/block-system.ts';
import type { Domain } from '../fv/domain.ts';
import type { Face, FaceFormula } from '../fv/face.ts';
import type { GradientScheme } from '../fv/schemes.ts';
import type { Clock, TimeStep } from '../fv/time.ts';
import type { Unknown } from '../fv/unknown.ts';
import type { Graph } from '../linear/pattern.ts';
import type { Value } from '../symbolic/value.ts';
import type { FieldInfo, FieldInput, MixedForm } from './field-input.ts';
import type { Flow } from './flow/flow.ts';
import type { FlowProblem } from './flow/problem.ts';
import type { SolverSettings } from './flow/solver-types.ts';
import type { OuterIteration } from './iteration/outer-iteration.ts';
import type { PatchData } from './patch-data.ts';

/** Physics beyond constant-property laminar flow: heat, turbulence, rheology and so on. */
export interface Model {
  /** The fields that it adds to a time folder. It gives each a value in `ModelContext.named`. */
  readonly fields: readonly FieldInfo[];
  /** What must be known before anything is built. */
  readonly compressible?: boolean;
  readonly movesMesh?: boolean;
  /**
   * Declares fields and sets the flow's hooks. Nothing is computed yet. Whatever looks across faces
   * belongs in a function that is called later, when every model has been built.
   */
  build(context: ModelContext): BuiltModel;
}

export interface UnknownOptions {
  readonly gradient: GradientScheme;
  /**
   * For a scalar that must stay above zero, and is then solved for and mixed in ratios: its floor,
   * as a share of the greatest of its first and boundary values.
   */
  readonly leastShare?: number;
  /** By which one correction may change such a scalar. */
  readonly largestFactor?: number;
  /** What a scalar is stored relative to. By default its least first value, if that is far from zero. */
  readonly level?: number;
  /** In place of `problem.initial.others[input.name]`. */
  readonly initial?: Float64Array;
  /** Makes the value that a boundary condition holds out of the one that the case gives. */
  heldValue?(face: Face, given: Value, patches: PatchData<MixedForm>): Value;
}

/** How the iteration goes about its work. A model may change it while it is being built. */
export interface Strategy {
  /** The share of Newton's convection term in the momentum matrix of a steady run. */
  newtonShare: number;
  /** The first iterations are too far from linear to be worth mixing. */
  plainIterations: number;
  /** Iterations without a smaller correction, after which a run is taken to be going nowhere. */
  patience: number;
  /** The factor by which a linear solve cuts its error, unless an equation asks for more. */
  linearReduction: number;
  /** The most that a time step's last correction may be, in tolerances. */
  stepAllowance: number;
  /** Corrections above this size that hardly shrink or turn mark a flow that is still developing. */
  driftSize: number;
  /** How many earlier iterations a correction is mixed with. */
  mixingDepth: number;
  /** The inverse of the pseudo-time step of a steady run while its corrections are large. It fades with them. */
  startingRate: number;
}

export interface ModelContext {
  readonly problem: FlowProblem;
  readonly settings: SolverSettings;
  readonly domain: Domain;
  readonly clock: Clock;
  readonly flow: Flow;
  /** U, p, every unknown, and whatever else a model offers to those after it or to the output. */
  readonly named: Map<string, Value>;
  /** The turbulent diffusivity of heat on a face, times the flow's density, if a model has one. */
  readonly shared: { eddyDiffusivity?: FaceFormula };
  readonly strategy: Strategy;
  /** Makes a case's field an unknown, with its first values and its boundary conditions. */
  unknown(
    input: FieldInput,
    options: UnknownOptions,
  ): { unknown: Unknown; patches: PatchData<MixedForm>; floor: number };
  /** What the case's sources add to a scalar field in a unit volume. */
  sourceOf(name: string, value: Value): Value;
  /** An iteration of their own, coarsened by `graph`, for equations that the flow has no part in. */
  iteration(equations: readonly Equation[], graph: Graph): OuterIteration;
  /** Keeps any other boundary data in step with the time and the flow. */
  patchData<Coefficients>(
    conditions: PatchData<Coefficients>['conditions'],
  ): PatchData<Coefficients>;
}

/** What a model makes of one iteration of a steady run. */
export interface Steering {
  /** It has changed the equations, so earlier corrections no longer count. */
  readonly changed?: boolean;
  /** They are not yet the ones that were asked for, so the run cannot have converged. */
  readonly unfinished?: boolean;
  readonly notice?: string;
}

type Hook<Arguments extends unknown[] = []> = (...given: Arguments) => void | Promise<void>;

/** Everything is optional. Passes and readouts are made in `prepare`, and run in the hooks after it. */
export interface BuiltModel {
  /** Each list is one block system. They are solved in this order, after the flow. */
  readonly blocks?: readonly (readonly Equation[])[];
  /** Equations that join the flow's own block. The segregated algorithm solves them after it. */
  readonly coupled?: readonly Equation[];
  /** For `FlowFields.onBoundary`. */
  readonly onBoundary?: Readonly<Record<string, FaceFormula>>;
  /** In each cell, a rate that the step is kept under as it is under that of the Courant number. */
  stepRate?(): Value;

  /** Once every model has been built. It may build any formula, but run none. */
  prepare?(): void;
  /** Once, before the first iteration. */
  readonly start?: Hook;
  /** The flow, its flux and the clock are still those of the step's start. */
  readonly beforeStep?: Hook<[step: TimeStep]>;
  readonly beforeIteration?: Hook<[iteration: number]>;
  /** A step, or a steady run, has converged. It may still throw a `ModelFailure`. */
  readonly accept?: Hook;
  /** The step has converged, and the past has not yet moved on. */
  readonly afterStep?: Hook<[step: TimeStep]>;
  /** The step failed. Every unknown is already back at its start. */
  abandonStep?(): void;
  /** `size` is the largest relative correction, and not finite if the iteration broke down. */
  steer?(size: number): Steering;

  /** What a steady state must conserve, and the share by which the present one does not. */
  imbalance?(): Promise<{ readonly of: string; readonly share: number }>;

  /** For `FlowState.memory`. */
  memory?(): Promise<Record<string, Float64Array>>;
}

/** Thrown by a model's hook to end the run as `diverged`. The message is a clause, and `cell` the case's number. */
export class ModelFailure extends Error {
  constructor(
    message: string,
    readonly field: string,
    readonly cell: number,
  ) {
    super(message);
  }
}
