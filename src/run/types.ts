import type { Vector } from '../foam/poly-mesh.ts';

/**
 * A case folder's path (Deno and Node), or its files by their paths within it, such as
 * `system/controlDict`. Results of a case given as files stay in memory.
 */
export type CaseSource = string | Readonly<Record<string, FileContent>>;
export type FileContent = string | Uint8Array | Blob;

export interface LoadOptions {
  /** `coupled` by default. It decides which entries of `fvSolution` count, and so the report. */
  readonly algorithm?: 'coupled' | 'segregated';
  /** The text of a `constant/equations`, which is read in place of the case's own. */
  readonly equations?: string;
  /** Rejects the load with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: LoadProgress) => void;
}

export interface LoadProgress {
  /** A word for display, such as `mesh` or `fields`. */
  readonly stage: string;
  /** The file being read, and its bytes so far. */
  readonly file?: string;
  readonly bytes?: number;
}

/** A case that has been read and accepted. Quantities are in SI units and the case's own order. */
export interface Simulation {
  readonly report: Report;
  readonly mesh: Mesh;
  /**
   * Solves from the present state and writes results as `controlDict` asks. Another call
   * carries on from where this one ended, with the same options or others.
   */
  solve(options?: SolveOptions): Promise<Summary>;
  /** The state stored under one of `times()`, or else the present one, also during `solve`. */
  readFields(time?: string): Promise<Snapshot>;
  /** The names of the case's time folders, earliest first. */
  times(): Promise<string[]>;
  /** What the case's function objects have recorded so far, for plots. */
  series(): Series[];
  /** Stores the present state as a time folder, whatever `controlDict` asks. */
  write(options?: Pick<SolveOptions, 'vtk'>): Promise<void>;
  /** Every file of the case, results included. */
  files(): AsyncIterable<{ readonly path: string; readonly bytes: Uint8Array }>;
  /** Interrupts a solve, and resolves once the device's memory and the case folder are free. */
  dispose(): Promise<void>;
}

export interface Report {
  /** The OpenFOAM solver that the case was written for. */
  readonly application: string;
  readonly transient: boolean;
  readonly cells: number;
  /** Seconds in a transient case, iterations in a steady one. */
  readonly startTime: number;
  readonly endTime: number;
  /** The fields that a run writes. Before it has begun, a snapshot holds those that the case gives. */
  readonly fields: readonly FieldInfo[];
  readonly quality: Quality;
  /** An estimate of the device memory that a solve with default options needs. */
  readonly deviceBytes: number;
  readonly notes: readonly Note[];
}

/** The worst values in the mesh, as OpenFOAM's `checkMesh` defines them. */
export interface Quality {
  /** In degrees. */
  readonly nonOrthogonality: number;
  readonly skewness: number;
  readonly aspectRatio: number;
}

/** A departure from the case's files, or an event in a run, that the user should know of. */
export interface Note {
  readonly kind: 'replaced' | 'ignored' | 'defaulted' | 'warning';
  readonly file?: string;
  readonly line?: number;
  readonly entry?: string;
  readonly text: string;
}

/** As in OpenFOAM: internal faces come first, and a face's normal points out of its owner. */
export interface Mesh {
  readonly cellCount: number;
  /** x, y, z of each point. */
  readonly points: Float64Array;
  /** Face f has the points `facePoints[faceStarts[f]]` up to `facePoints[faceStarts[f + 1]]`. */
  readonly faceStarts: Int32Array;
  readonly facePoints: Int32Array;
  readonly owner: Int32Array;
  readonly neighbour: Int32Array;
  readonly patches: readonly {
    readonly name: string;
    readonly type: string;
    /** Index of its first face among all faces. */
    readonly start: number;
    readonly size: number;
  }[];
  /** x, y, z of each cell. */
  readonly cellCentres: Float64Array;
  readonly cellVolumes: Float64Array;
}

export interface FieldInfo {
  readonly name: string;
  /** Numbers for each cell: 1 for a scalar, 3 for a vector, 6 for a tensor's xx, xy, xz, yy, yz, zz. */
  readonly components: number;
  /** Powers of kg, m, s, K, mol, A and cd. */
  readonly dimensions: readonly number[];
}

export interface Field extends FieldInfo {
  /** Cell by cell, with the components of each together. */
  readonly cells: Float64Array;
  /** The same for each boundary face, counted from the first of them. */
  readonly boundary: Float64Array;
}

/** The arrays are the caller's own, to keep, change or transfer. */
export interface Snapshot {
  readonly time: number;
  readonly fields: Readonly<Record<string, Field>>;
  /** In place of `Mesh.points`, where the mesh has moved. */
  readonly points?: Float64Array;
}

/** One table of a function object against time. */
export interface Series {
  readonly name: string;
  readonly columns: readonly string[];
  readonly times: readonly number[];
  /** One row for each time, with a number for each column. */
  readonly rows: readonly (readonly number[])[];
}

export interface SolveOptions {
  /** `auto` by default. `gpu` never falls back to the CPU. */
  readonly backend?: 'auto' | 'gpu' | 'cpu';
  /** A device of the caller's own. It is never destroyed; if it is lost, a new one is requested. */
  readonly device?: GPUDevice;
  readonly preconditioner?: 'multigrid' | 'jacobi';
  readonly precision?: 'single' | 'mixed';
  /** The RMS correction, over its field's scale, at which a run is converged. 1e-5 by default. */
  readonly tolerance?: number;
  /** Also writes `.vtu` files and a `.pvd` series. */
  readonly vtk?: boolean;
  /** Writes the present state and resolves with the status `interrupted`. */
  readonly signal?: AbortSignal;
  /** The run waits for a promise that this returns, or for the signal: that is how to pause. */
  readonly onProgress?: (event: SolveEvent) => unknown;
}

/** Later versions may add types of event; pass over those that you do not know. */
export type SolveEvent =
  | {
      readonly type: 'backend';
      readonly backend: 'gpu' | 'cpu';
      readonly adapter: Adapter | null;
      readonly reason: string;
    }
  | StepEvent
  | { readonly type: 'written'; readonly time: string }
  | { readonly type: 'note'; readonly note: Note };

/** Sent after each iteration of a steady run and each time step of a transient one. */
export interface StepEvent {
  readonly type: 'step';
  readonly time: number;
  /** Outer iterations of this solve so far. */
  readonly iterations: number;
  /** By field name: the RMS correction over the field's scale, which `tolerance` applies to. */
  readonly residuals: Readonly<Record<string, number>>;
  /** The length of the time step, in a transient run. */
  readonly deltaT?: number;
}

export interface Adapter {
  readonly description: string;
  readonly software: boolean;
}

export type Status = 'converged' | 'endTime' | 'notConverged' | 'diverged' | 'interrupted';

/** A number that a function object records, such as `forceCoeffs1.Cd`, or a boundary integral. */
export interface Monitor {
  readonly name: string;
  /** In the final state. In a run that has `settled`, the mean over the last iterations. */
  readonly value: number;
  /** In a run that has `settled`: half the range over those iterations, in the units of `value`. */
  readonly band?: number;
}

/** The outcome and cost of one call of `solve`. */
export interface Summary {
  readonly status: Status;
  /**
   * Why a steady run is `converged`. `settled`: it has no steady state to the tolerance, but its
   * monitors keep to a fixed mean and band.
   */
  readonly criterion?: 'tolerance' | 'settled';
  /** Why the run ended, as a sentence. */
  readonly message: string;
  readonly algorithm: 'coupled' | 'segregated';
  readonly backend: 'gpu' | 'cpu';
  readonly adapter: Adapter | null;
  readonly cells: number;
  /** The final state's time, as its folder is named. */
  readonly time: string;
  /** Outer iterations, summed over time steps. */
  readonly iterations: number;
  readonly linearIterations: number;
  readonly timeSteps: number;
  /** Time steps that ran out of iterations before they met the tolerance. */
  readonly unconvergedSteps: number;
  /** The corrections of the last step. */
  readonly residuals: Readonly<Record<string, number>>;
  /** The scaled residual of each discrete equation, and the imbalances `mass` and `energy`. */
  readonly equationResiduals: Readonly<Record<string, number>>;
  /** Those of the case's function objects, or else a steady run's wall forces and boundary fluxes. */
  readonly monitors: readonly Monitor[];
  /** Where the run went wrong, when it `diverged`. */
  readonly fault?: { readonly field: string; readonly cell: number; readonly position: Vector };
  readonly dispatches: number;
  readonly readbacks: number;
  /** The most device memory held at once. */
  readonly deviceBytes: number;
  readonly seconds: {
    readonly read: number;
    readonly setup: number;
    readonly solve: number;
    readonly write: number;
  };
  readonly notes: readonly Note[];
}
