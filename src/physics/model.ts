import type { Equation } from '../fv/block-system.ts';
import type { Domain } from '../fv/domain.ts';
import type { FaceFormula } from '../fv/face.ts';
import type { TimeDiscretisation, TimeStep } from '../fv/time.ts';
import type { Unknown } from '../fv/unknown.ts';
import type { Graph } from '../linear/pattern.ts';
import type { Value } from '../symbolic/value.ts';
import type { FieldInfo, FieldInput, MixedForm } from './field-input.ts';
import type { FlowDefinition } from './flow/definition.ts';
import type { Flow } from './flow/flow.ts';
import type { FlowContribution } from './flow/terms.ts';
import type { PatchData } from './patch-data.ts';
import type { UnknownOptions } from './unknowns.ts';

/** Physics beyond constant-property laminar flow: heat, turbulence, rheology and so on. */
export interface Model {
  /** For messages, as in "the gas". */
  readonly name: string;
  /** The fields that it adds to a time folder. Each is an unknown, or among `Contribution.derived`. */
  readonly fields: readonly FieldInfo[];
  /** What must be known before anything is built. */
  readonly compressible?: boolean;
  readonly movesMesh?: boolean;
  /**
   * Makes its unknowns and says what it contributes. It changes nothing of the flow or of another
   * model. Whatever reads their properties, or looks across faces, belongs in a function.
   */
  build(context: ModelContext): readonly Contribution[];
}

export interface ModelContext {
  readonly problem: FlowDefinition;
  readonly domain: Domain;
  readonly temporal: TimeDiscretisation;
  readonly flow: Flow;
  /** U, p, or a field of any model, once all are built. */
  fieldNamed(name: string): Value | undefined;
  /** Makes a case's field an unknown, with its first values and its boundary conditions. */
  unknown(
    input: FieldInput,
    options: UnknownOptions,
  ): { unknown: Unknown; patches: PatchData<MixedForm>; floor: number };
  /** What the case's sources add to a scalar field in a unit volume. */
  sourceOf(name: string, value: Value): Value;
  /** Keeps any other boundary data in step with the time and the flow. */
  patchData<Coefficients>(
    conditions: PatchData<Coefficients>['conditions'],
  ): PatchData<Coefficients>;
}

/**
 * Gives a solver, coarsened by `graph`, for equations that the flow has no part in. It iterates to a
 * tolerance, and where it cannot, resolves to the case's number of the worst cell.
 */
export type AuxiliarySolvers = (
  equations: readonly Equation[],
  graph?: Graph,
) => (tolerance: number) => Promise<number | undefined>;

/** What a model makes of one iteration of a steady run. */
export interface ContinuationStage {
  /** It has changed the equations, so earlier corrections no longer count. */
  readonly changed?: boolean;
  /** They are not yet the ones that were asked for, so the run cannot have converged. */
  readonly unfinished?: boolean;
}

/** Sizes that follow from a model's physics. The largest of each counts. */
export interface Scales {
  /** In a fluid at rest, velocity and pressure are measured against these. */
  readonly velocity?: number;
  readonly pressure?: number;
  /** The inverse of the time in which the whole flow can change. */
  readonly rate?: number;
}

type Hook<Arguments extends unknown[] = []> = (...given: Arguments) => void | Promise<void>;

/** Everything is optional. Passes and readouts are made in `prepare`, and run in the hooks after it. */
export interface Contribution extends FlowContribution {
  /** Each list is one block system. They are solved in this order, after the flow. */
  readonly blocks?: readonly (readonly Equation[])[];
  /** Equations that join the flow's own block. The segregated algorithm solves them after it. */
  readonly coupled?: readonly Equation[];
  /** Fields that are no unknowns, by name. One called `p` stands in for the solver's pressure. */
  readonly derived?: Readonly<Record<string, () => Value>>;
  /** For `FlowFields.onBoundary`. */
  readonly onBoundary?: Readonly<Record<string, FaceFormula>>;
  /** In each cell, a rate that the step is kept under as it is under that of the Courant number. */
  stepRate?(): Value;
  scales?(): Scales;
  /** Its viscosity or its stress follows the flow by an iteration. */
  isLagged?(): boolean;
  /** Its turbulence can be solved down to the wall, where a boundary layer turns turbulent as a front. */
  readonly reachesWalls?: boolean;
  /** The typical speed over that of sound. */
  machNumber?(): number;

  /** Once every model has been built. It may build any formula, but run none. */
  prepare?(solvers: AuxiliarySolvers): void;
  /** Once, before the first iteration. */
  readonly start?: Hook;
  /** The flow, its flux and the time are still those of the step's start. */
  readonly beforeStep?: Hook<[step: TimeStep]>;
  readonly beforeIteration?: Hook<[iteration: number]>;
  /** A step, or a steady run, has converged. It may still throw a `ModelFailure`. */
  readonly accept?: Hook;
  /** The step has converged, and the past has not yet moved on. */
  readonly afterStep?: Hook<[step: TimeStep]>;
  /** The step failed. Every unknown is already back at its start. */
  abandonStep?(): void;
  /** For a model that reaches its equations in stages. `size` is the largest relative correction. */
  continuation?(size: number): ContinuationStage;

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
