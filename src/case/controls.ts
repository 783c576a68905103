import type { Dictionary } from '../foam/dictionary.ts';
import type { TimeControls } from './case.ts';
import type { Application } from './context.ts';
import { between, getAny, readPositive } from './entries.ts';
import type { CaseReport } from './report.ts';
import type { StoredTime } from './restart.ts';
import { units } from './units.ts';

export const stopChoices = ['endTime', 'nextWrite', 'writeNow', 'noWriteNow'] as const;
export const writeChoices = [
  'timeStep',
  'runTime',
  'adjustableRunTime',
  'adjustable',
  'clockTime',
  'cpuTime',
  'none',
] as const;

/** Seventeen digits tell any two f64 numbers apart. */
const mostDigits = 17;

export interface ControlContext {
  readonly application: Application;
  readonly steady: boolean;
  readonly startFolder: string;
  readonly clock: StoredTime;
  readonly report: CaseReport;
}

/** Undefined when refused. */
export function readControls(
  controlDict: Dictionary,
  context: ControlContext,
): TimeControls | undefined {
  const { report, clock, startFolder } = context;
  const end = report.attempt(() => readEnd(controlDict, clock));
  const step = report.attempt(() => readStep(controlDict, context));
  const schedule = report.attempt(() => readWriteSchedule(controlDict));
  const format = report.attempt(() => readWriteFormat(controlDict));
  if (!end || !step || !schedule || !format) return undefined;
  const start = { startFolder, startTime: clock.time, startIndex: clock.index };
  return { ...start, ...end, ...step, ...schedule, ...format };
}

function readEnd(
  controlDict: Dictionary,
  clock: StoredTime,
): Pick<TimeControls, 'endTime' | 'stopAt'> {
  controlDict.optionalDictionary('userTime')?.get('type').choice(['real'], 'userTime');
  const stopAt = controlDict.choice('stopAt', stopChoices, 'endTime');
  const endTime = controlDict.dimensioned('endTime', units.time);
  // The last step of an earlier run may have passed endTime, and that run is simply complete.
  if (endTime < clock.time - (clock.deltaT ?? 0)) {
    throw controlDict.error(`This is before the start of the run, ${clock.time}.`, 'endTime');
  }
  return { stopAt, endTime };
}

function readStep(
  controlDict: Dictionary,
  { application, steady, clock, report }: ControlContext,
): Pick<TimeControls, 'deltaT' | 'adjustTimeStep' | 'maxCo' | 'maxDeltaT'> {
  const deltaT = readPositive(controlDict.get('deltaT'));
  const fixed = { deltaT, adjustTimeStep: false, maxCo: 1, maxDeltaT: Infinity };
  const adjust = controlDict.find('adjustTimeStep');
  if (adjust === undefined || !adjust.boolean() || steady) return fixed;
  if (!application.adjustsTimeStep) {
    const text = `${application.names[0]} keeps deltaT fixed. With pimpleFoam it is adjusted.`;
    report.note('ignored', adjust, text);
    return fixed;
  }
  const [maxCo, maxDeltaT] = [controlDict.find('maxCo'), controlDict.find('maxDeltaT')];
  return {
    deltaT: clock.deltaT ?? deltaT,
    adjustTimeStep: true,
    maxCo: maxCo === undefined ? 1 : readPositive(maxCo),
    maxDeltaT: maxDeltaT === undefined ? Infinity : readPositive(maxDeltaT),
  };
}

function readWriteSchedule(
  controlDict: Dictionary,
): Pick<TimeControls, 'writeControl' | 'writeInterval' | 'purgeWrite'> {
  const choice = controlDict.choice('writeControl', writeChoices, 'timeStep');
  const purgeWrite = wholeNumber(controlDict, 'purgeWrite', 0, 0);
  if (choice === 'none') return { writeControl: choice, writeInterval: Infinity, purgeWrite };
  const entry = getAny(controlDict, 'writeInterval', 'writeFrequency');
  if (choice !== 'timeStep') {
    const writeControl = choice === 'adjustable' ? 'adjustableRunTime' : choice;
    return { writeControl, writeInterval: readPositive(entry), purgeWrite };
  }
  if (entry.number() < 1) {
    throw entry.error('With writeControl timeStep this counts steps. For seconds, use runTime.');
  }
  return { writeControl: choice, writeInterval: Math.floor(entry.number()), purgeWrite };
}

export function readWriteFormat(
  controlDict: Dictionary,
): Pick<
  TimeControls,
  'writeFormat' | 'writePrecision' | 'writeCompression' | 'timeFormat' | 'timePrecision'
> {
  return {
    writeFormat: controlDict.choice('writeFormat', ['ascii', 'binary'], 'ascii'),
    writePrecision: Math.min(mostDigits, wholeNumber(controlDict, 'writePrecision', 1, 6)),
    writeCompression: readCompression(controlDict),
    timeFormat: controlDict.choice('timeFormat', ['general', 'fixed', 'scientific'], 'general'),
    timePrecision: Math.min(mostDigits, wholeNumber(controlDict, 'timePrecision', 0, 6)),
  };
}

function readCompression(controlDict: Dictionary): boolean {
  const entry = controlDict.find('writeCompression');
  if (entry === undefined || entry.text() === 'uncompressed') return false;
  return entry.text() === 'compressed' || entry.boolean();
}

function wholeNumber(
  dictionary: Dictionary,
  keyword: string,
  least: number,
  fallback: number,
): number {
  const entry = dictionary.find(keyword);
  return entry === undefined ? fallback : between(entry, entry.integer(), least, Infinity);
}
