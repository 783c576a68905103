import type { Geometry } from '../mesh/geometry.ts';
import type { FlowFields, Progress, SolverSettings } from '../integrators/solver-types.ts';
import { steadyParameters } from '../parameters.ts';
import type { Reading } from './outputs/types.ts';
import type { Settled } from './settling.ts';
import type { Moment } from './time-control.ts';
import type { Note, Summary } from './types.ts';

/** Why a run ends. */
export type Ending = Pick<Summary, 'status' | 'criterion' | 'message' | 'fault'> &
  Partial<Pick<Summary, 'monitors' | 'equationResiduals'>>;

export type SettledMonitor = Settled & Pick<Reading, 'name' | 'isDetail'>;

/** A message names this many monitors at most, and none below this share of its scale. */
const named = { most: 6, share: 0.01 };

export function converged(iterations: number): Ending {
  const message = `Converged in ${count(iterations, 'iteration')}.`;
  return { status: 'converged', criterion: 'tolerance', message };
}

export function settled(iterations: number, all: readonly SettledMonitor[]): Ending {
  const main = all.filter(
    ({ mean, band, scale, isDetail }) => !isDetail && Math.abs(mean) + band > named.share * scale,
  );
  const shown = (main.length > 0 ? main : all).slice(0, named.most);
  const list = shown.map(
    ({ name, mean, band }) =>
      `${name} ${Number(mean.toPrecision(4))} ± ${Number(band.toPrecision(2))}`,
  );
  const window = Math.min(...shown.map((monitor) => monitor.window));
  const message =
    `Settled in ${count(iterations, 'iteration')}. The corrections have stopped falling above the tolerance, as where ` +
    `a flow has no steady state, but the monitors no longer drift. Mean and band over the last ${window} iterations or more: ` +
    `${list.join(', ')}. The fields written are the last iterate, not a mean.`;
  const monitors = all.map(({ name, mean, band }) => ({ name, value: mean, band }));
  return { status: 'converged', criterion: 'settled', message, monitors };
}

export function interrupted({ name }: Moment): Ending {
  return { status: 'interrupted', message: `Interrupted at time ${name}.` };
}

/** `limit` names the entry of `controlDict` that ended the run. */
export function atLimit(isTransient: boolean, { name }: Moment, limit: string): Ending {
  if (isTransient) return { status: 'endTime', message: `Reached ${limit} at time ${name}.` };
  const message =
    `Not converged by iteration ${name}, where ${limit} in system/controlDict ends the run. ` +
    'To carry on, raise endTime and set startFrom to latestTime.';
  return { status: 'notConverged', message };
}

export function stalled(
  { corrections }: Progress,
  residuals: Readonly<Record<string, number>>,
  { tolerance }: SolverSettings,
  isSingle: boolean,
): Ending {
  const level = Math.max(...Object.values(corrections));
  const cause = isSingle ? 'the limit of single precision' : 'the limit of rounding';
  const open = ['mass', 'energy'].find(
    (name) => residuals[name] > steadyParameters.mostImbalance * tolerance,
  );
  const shortfall =
    level > tolerance
      ? 'above'
      : open
        ? `but the ${open} that enters and leaves differs by a share of ${residuals[open].toExponential(1)}, too much for`
        : 'but the undamped correction or a residual does not meet';
  const message =
    `Not converged: the corrections have stalled at ${level.toExponential(1)}, ${cause}, ${shortfall} the tolerance of ` +
    `${tolerance.toExponential()}. ${stallRemedy(isSingle)}`;
  return { status: 'notConverged', message };
}

function stallRemedy(isSingle: boolean): string {
  return isSingle ? 'Use --precision mixed, or a larger --tolerance.' : 'Use a larger --tolerance.';
}

/** What is left of a transient run that has diverged. */
export function lastFiniteState({ name }: Moment): string {
  return `The last finite state is that of time ${name}.`;
}

/** The same for a steady run. `folder` holds its iterates, if there are any. */
export function noResult(folder: string | undefined): string {
  const kept = folder ? ` Its iterates are in ${folder}, to help find the cause.` : '';
  return `The run has no result.${kept}`;
}

/** `cause` is a model's own account of the fault. */
export function diverged(fault: Summary['fault'], remains: string, cause?: string): Ending {
  const position = fault?.position.map((value) => Number(value.toPrecision(4))).join(' ');
  const place = fault
    ? `: ${cause ?? `${fault.field} ran away`} in cell ${fault.cell}, at (${position})`
    : '';
  const message = `Diverged${place}. ${remains}`;
  return { status: 'diverged', message, ...(fault && { fault }) };
}

export function breakdownsNote(breakdowns: number): Note {
  const text =
    `The iteration broke down ${count(breakdowns, 'time')} and has not converged since. ` +
    'The fields written are its last sound iterate, and may be far from a solution.';
  return { kind: 'warning', text };
}

export function unconvergedStepsNote(
  tally: { unconvergedSteps: number; stalledSteps: number; timeSteps: number },
  isSingle: boolean,
): Note {
  const remedy =
    tally.stalledSteps === tally.unconvergedSteps
      ? `They stalled at the limit of rounding. ${stallRemedy(isSingle)}`
      : 'They ran out of iterations, so the results may be less accurate. Use a smaller time step.';
  const share = `${tally.unconvergedSteps} of ${count(tally.timeSteps, 'time step')}`;
  return { kind: 'warning', text: `${share} did not meet the tolerance. ${remedy}` };
}

/** The first cell that holds NaN or infinity, or else one beside a face that does. */
export function findNonFinite(
  state: FlowFields,
  owner: Int32Array,
  { cellCentres }: Geometry,
): Summary['fault'] {
  const firstBoundary = owner.length - state.boundaryPressure.length;
  const arrays: [string, Float64Array, (index: number) => number][] = [
    ['U', state.velocity, (index) => Math.floor(index / 3)],
    ['p', state.pressure, (index) => index],
    ['phi', state.flux, (index) => owner[index]],
    ['U', state.boundaryVelocity, (index) => owner[firstBoundary + Math.floor(index / 3)]],
    ['p', state.boundaryPressure, (index) => owner[firstBoundary + index]],
  ];
  for (const { name, components, cells, boundary } of state.outputs ?? []) {
    const item = (index: number): number => Math.floor(index / components);
    arrays.push(
      [name, cells, item],
      [name, boundary, (index) => owner[firstBoundary + item(index)]],
    );
  }
  for (const [field, values, cellOf] of arrays) {
    for (let index = 0; index < values.length; index++) {
      if (Number.isFinite(values[index])) continue;
      const cell = cellOf(index);
      const [x, y, z] = cellCentres.subarray(3 * cell, 3 * cell + 3);
      return { field, cell, position: [x, y, z] };
    }
  }
  return undefined;
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}
