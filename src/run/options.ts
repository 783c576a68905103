import { defaultSettings, type SolverSettings } from '../integrators/solver-types.ts';
import type { LoadOptions, SolveOptions } from './types.ts';

/** The values of each option; the first is the default. */
export const choices = {
  backend: ['auto', 'gpu', 'cpu'],
  algorithm: ['coupled', 'segregated'],
  preconditioner: ['multigrid', 'jacobi'],
  precision: ['single', 'mixed'],
} as const;

/** Callers in plain JavaScript have no compiler to catch a misspelt value. */
export function checkOptions(options: LoadOptions | SolveOptions): void {
  for (const [name, value] of Object.entries(options)) {
    const allowed: readonly unknown[] | undefined = choices[name as keyof typeof choices];
    if (allowed && value !== undefined && !allowed.includes(value)) {
      throw new RangeError(`${name} must be one of ${allowed.join(', ')}, not "${value}".`);
    }
  }
  const tolerance = 'tolerance' in options ? options.tolerance : undefined;
  if (tolerance !== undefined && !(Number.isFinite(tolerance) && tolerance > 0)) {
    throw new RangeError(`tolerance must be a positive number, not ${tolerance}.`);
  }
}

export function solverSettings(
  algorithm: SolverSettings['algorithm'],
  options: SolveOptions,
): SolverSettings {
  return {
    algorithm,
    preconditioner: options.preconditioner ?? defaultSettings.preconditioner,
    precision: options.precision ?? defaultSettings.precision,
    tolerance: options.tolerance ?? defaultSettings.tolerance,
  };
}
