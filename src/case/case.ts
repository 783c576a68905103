import type { Dictionary } from '../foam/dictionary.ts';
import type { FlowProblem } from '../physics/flow/problem.ts';

/** A case that has been read and checked. */
export interface Case {
  /** As the case names it: `simpleFoam`, `foamRun`, ... */
  readonly application: string;
  /** Steady when `problem.schemes.time` is undefined. */
  readonly problem: FlowProblem;
  readonly controls: TimeControls;
  /** `functions` of system/controlDict, or system/functions, unread. */
  readonly functions?: Dictionary;
  readonly notes: readonly CaseNote[];
  /** True when the mesh came from blockMeshDict, and so is not among the case's files. */
  readonly meshGenerated: boolean;
  /** By field: what it is written with on each patch, in the order of the mesh's patches. */
  readonly patchEntries: Readonly<Record<string, readonly PatchEntry[]>>;
}

/** A departure from what the case asks for that leaves the answer as it is. */
export interface CaseNote {
  readonly kind: 'replaced' | 'ignored' | 'defaulted';
  readonly file: string;
  readonly entry: string;
  readonly text: string;
}

export interface PatchEntry {
  readonly name: string;
  /** Every entry but `value`, in a form from which both OpenFOAM and Millrace restart. */
  readonly entries: Dictionary;
  /** Whether the solved face values follow as `value`. */
  readonly hasValue: boolean;
}

export interface TimeControls {
  /** The folder that the fields were read from, such as `0`, `0.orig` or `12.5`. */
  readonly startFolder: string;
  /** Exact, where the folder's name is rounded. A steady run counts its iterations from here. */
  readonly startTime: number;
  /** Steps taken before `startTime`, from which `timeStep` writes are counted. */
  readonly startIndex: number;
  readonly endTime: number;
  /** `nextWrite` ends the run at its first write; the other two after its first step. */
  readonly stopAt: 'endTime' | 'nextWrite' | 'writeNow' | 'noWriteNow';
  /** With `adjustTimeStep`, the step that the run before had reached. */
  readonly deltaT: number;
  readonly adjustTimeStep: boolean;
  readonly maxCo: number;
  /** Infinity where the case sets none. */
  readonly maxDeltaT: number;
  readonly writeControl:
    'timeStep' | 'runTime' | 'adjustableRunTime' | 'clockTime' | 'cpuTime' | 'none';
  readonly writeInterval: number;
  /** How many of this run's time folders to keep; 0 keeps all. */
  readonly purgeWrite: number;
  readonly writeFormat: 'ascii' | 'binary';
  readonly writePrecision: number;
  readonly writeCompression: boolean;
  readonly timeFormat: 'general' | 'fixed' | 'scientific';
  readonly timePrecision: number;
}

export interface ReadOptions {
  /** Decides which of fvSolution's entries are honoured, and so the notes. Default `coupled`. */
  readonly algorithm?: 'coupled' | 'segregated';
  /**
   * Multiplies the cell counts of blockMeshDict, but for the one cell across a 2D mesh. Any value
   * but 1 meshes afresh even where there is a polyMesh.
   */
  readonly resolution?: number;
  /** Read in place of constant/equations. */
  readonly equations?: string;
  readonly onProgress?: (progress: ReadProgress) => void;
  /** Reading rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface ReadProgress {
  readonly stage: 'settings' | 'mesh' | 'geometry' | 'fields' | 'checks';
  /** The file being read, and its bytes so far. */
  readonly file?: string;
  readonly bytes?: number;
}
