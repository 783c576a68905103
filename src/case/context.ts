import type { CaseFiles } from '../foam/case-files.ts';
import type { FieldInfo } from '../physics/field-input.ts';
import type { Row } from './entries.ts';
import type { CaseReport } from './report.ts';

/** Physics that a case sets up in files of its own, which not every application looks at. */
export type Feature =
  'rheology' | 'turbulence' | 'sources' | 'rotatingZones' | 'meshMotion' | 'porosity';

/** What an OpenFOAM solver expects of a case. */
export interface Application extends Row {
  /** Otherwise `ddtSchemes` decides. */
  readonly alwaysSteady?: boolean;
  /** Whether `adjustTimeStep` has any effect. */
  readonly adjustsTimeStep?: boolean;
  /** Its dictionary in fvSolution, in order of preference. */
  readonly algorithms: readonly string[];
  readonly features: readonly Feature[];
  /** Where no flow is solved: whether the case gives a velocity. */
  readonly flow?: 'given' | 'optional' | 'none';
  /** If not a kinematic p. */
  readonly pressure?: FieldInfo;
  readonly compressible?: boolean;
  /** Its schemes are `reconstruct(...)` entries, and its Courant number counts the speed of sound. */
  readonly reconstructs?: boolean;
}

/** What every reader of a case is given. */
export interface CaseContext {
  readonly files: CaseFiles;
  readonly application: Application;
  readonly algorithm: 'coupled' | 'segregated';
  readonly report: CaseReport;
}
