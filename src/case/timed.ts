import type { CaseFiles } from '../foam/case-files.ts';
import type { Dictionary, Entry } from '../foam/dictionary.ts';
import type { Dimensions } from '../foam/dimensions.ts';
import type { TokenReader } from '../foam/token-reader.ts';
import type { CaseReport } from './report.ts';

/** A value that may change in time. OpenFOAM calls it a Function1. */
export interface Timed<Value> {
  readonly varies: boolean;
  at(time: number): Value;
}

/** One number for a scalar, three for a vector. */
export type TimeFunction = Timed<readonly number[]>;

export interface ValueKind {
  readonly type: 'scalar' | 'vector' | 'symmTensor';
  /** What a unit written beside a constant must be. */
  readonly dimensions?: Dimensions;
}

export interface FunctionContext {
  readonly files: CaseFiles;
  readonly report: CaseReport;
  readonly span: { readonly start: number; readonly end: number; readonly steady: boolean };
  /** Takes the keywords that a function reads from beside its own entry. */
  readonly siblingsRead?: Set<string>;
}

/** A function's entry, split up. Its settings follow its name, or stand in a dictionary. */
export interface FunctionSource extends ValueKind {
  readonly name: string;
  readonly entry: Entry;
  /** What follows the name, if anything. */
  readonly inline?: TokenReader;
  readonly settings: Dictionary;
  readonly context: FunctionContext;
  /** How many functions it is a part of. */
  readonly depth: number;
}
