import type { OutputFile } from '../../foam/case-files.ts';
import type { FlowProblem } from '../../physics/flow/problem.ts';
import type { FlowFields, Progress } from '../../integrators/solver-types.ts';
import type { Field, Note, Series } from '../types.ts';

export interface OutputSetup {
  readonly problem: Pick<
    FlowProblem,
    'mesh' | 'geometry' | 'viscosity' | 'schemes' | 'models' | 'written'
  >;
  /** The time that the run starts from, and its folder's name. Tables are filed under that name. */
  readonly start: { readonly time: number; readonly name: string };
  /** `writePrecision` of `controlDict`. */
  readonly precision: number;
}

/** An iteration of a steady run, or a time step, that has just been taken. */
export interface OutputStep {
  readonly time: number;
  /** The name that its time folder has or would have. */
  readonly name: string;
  /** OpenFOAM's time index, which carries on across restarts. */
  readonly index: number;
  /** 1 in a steady run. */
  readonly deltaT: number;
  /** A time folder is written for this step. */
  readonly isWriteTime: boolean;
  /** The run ends here. */
  readonly isLast: boolean;
  /** Absent when a state is written on demand. */
  readonly progress?: Progress;
}

/** What a step adds to the case. Store `files` before `appends`. */
export interface OutputResults {
  /** To be written whole, replacing what an earlier run left. */
  readonly files: OutputFile[];
  /** To be added to the end of their files. */
  readonly appends: OutputFile[];
  /** For the step's time folder, with `calculated` patches. Empty unless `isWriteTime`. */
  readonly fields: Field[];
}

/** One number that a function object records against time. */
export interface Reading {
  readonly name: string;
  readonly value: number;
  /** The size that a change is measured against, such as the whole force for one component. */
  readonly scale: number;
  /** A part of another reading, or a moment. Messages leave it out. */
  readonly isDetail?: boolean;
}

/** The function objects of a case. */
export interface Outputs {
  readonly notes: readonly Note[];
  /** Whether `record` wants the fields of this step. Cheap, and changes nothing. */
  needsFields(step: OutputStep): boolean;
  /**
   * To be called after every step. A step may come again, as when it turns out to be the last or a
   * lost device sets the run back: no table gets a row twice.
   */
  record(step: OutputStep, fields?: FlowFields): OutputResults;
  readonly hasMonitors: boolean;
  /** The monitors in this state, whether or not their objects are due. It records nothing. */
  monitors(fields: FlowFields): Reading[];
  series(): Series[];
}
