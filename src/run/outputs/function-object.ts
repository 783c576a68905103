import { didYouMean } from '../../expr/suggest.ts';
import type { Dictionary, Entry } from '../../foam/dictionary.ts';
import { matchesPattern } from '../../foam/patterns.ts';
import type { Patch } from '../../foam/poly-mesh.ts';
import type { Note } from '../types.ts';
import type { Derivation, Flow } from './fields.ts';
import type { Recorder } from './recorder.ts';
import type { Sampler } from './sampler.ts';
import type { OutputSetup, OutputStep, Reading } from './types.ts';

/** A row of the table of function objects. */
export interface FunctionType {
  /** The word after `type`. */
  readonly name: string;
  readonly summary: string;
  /** Reads and checks the settings. Undefined, with a note, when there is nothing to do. */
  build(settings: Dictionary, context: BuildContext): FunctionObject | undefined;
}

export interface BuildContext {
  /** The object's keyword in `functions`. */
  readonly name: string;
  readonly problem: OutputSetup['problem'];
  readonly precision: number;
  readonly sampler: Sampler;
  readonly recorder: Recorder;
  /** The fields that the objects so far derive. Later objects can sample them. */
  readonly derivations: Map<string, Derivation>;
  note(kind: Note['kind'], at: Entry | Dictionary, text: string): void;
}

export type FunctionObject =
  /** Records when it executes or writes, when it writes, or when it writes at a write time. */
  | {
      readonly on: 'execute' | 'write' | 'writeTime';
      record(step: OutputStep, flow: Flow): void;
      /** The numbers that it records, named without the object's own name. */
      readonly monitors?: (flow: Flow) => Reading[];
    }
  /** Records when it executes, and needs no fields. */
  | { readonly on: 'progress'; record(step: OutputStep): void };

/** The patches that an entry names by name, group or regular expression, in the mesh's order. */
export function selectPatches(entry: Entry, context: BuildContext): Patch[] {
  const { patches } = context.problem.mesh;
  const matches = (pattern: string, patch: Patch): boolean =>
    [patch.name, ...patch.groups].some((name) => matchesPattern(pattern, name)) ||
    (pattern === 'wall' && patch.type === 'wall' && !patches.some(({ name }) => name === 'wall'));
  const patterns = entry.words();
  const names = patches.map((patch) => patch.name);
  const unmatched = patterns.find((pattern) => !patches.some((patch) => matches(pattern, patch)));
  if (unmatched !== undefined) {
    const hint = `${didYouMean(unmatched, names)} The mesh has: ${names.join(', ')}.`;
    throw entry.error(`No patch matches "${unmatched}".${hint}`);
  }
  const selected = patches.filter(
    (patch) => patch.type !== 'empty' && patterns.some((pattern) => matches(pattern, patch)),
  );
  if (selected.length === 0) throw entry.error('Name at least one patch that is not "empty".');
  return selected;
}

/** The fields that an entry names, in its order. Those that the run does not have are noted. */
export function selectFields(entry: Entry, context: BuildContext, known: string[]): string[] {
  const selected = entry.words().flatMap((pattern) => {
    const found = known.filter((name) => matchesPattern(pattern, name));
    if (found.length === 0) {
      const text = `There is no field "${pattern}" to record. Known here: ${known.join(', ')}.`;
      context.note('ignored', entry, text);
    }
    return found;
  });
  return [...new Set(selected)];
}

export function positive(settings: Dictionary, keyword: string): number {
  const value = settings.dimensioned(keyword);
  if (value > 0) return value;
  throw settings.error(`Expected a positive number, but found ${value}.`, keyword);
}
