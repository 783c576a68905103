import { unknownName } from '../../expr/suggest.ts';
import type { Dictionary, Entry } from '../../foam/dictionary.ts';
import { InputError, type Refusal } from '../../foam/errors.ts';
import type { FlowFields } from '../../integrators/solver-types.ts';
import type { Note } from '../types.ts';
import { Flow, movedTo, type Derivation } from './fields.ts';
import type { BuildContext, FunctionObject } from './function-object.ts';
import { functionTypes } from './function-types.ts';
import { Recorder } from './recorder.ts';
import { Sampler } from './sampler.ts';
import { Schedule } from './schedule.ts';
import type { OutputResults, Outputs, OutputSetup, OutputStep, Reading } from './types.ts';

interface Scheduled {
  readonly name: string;
  readonly object: FunctionObject;
  readonly recorder: Recorder;
  /** The object records when any of these is due. */
  readonly schedules: readonly Schedule[];
}

/** Checks every function object before anything is solved, and refuses all bad ones together. */
export function createOutputs(functions: Dictionary | undefined, setup: OutputSetup): Outputs {
  const { problem, precision } = setup;
  const notes: Note[] = [];
  const derivations = new Map<string, Derivation>();
  const sampler = new Sampler(problem.mesh, problem.geometry);
  const note: BuildContext['note'] = (kind, { file, line, path }, text) => {
    notes.push({ kind, file, line, entry: path, text });
  };

  const all = collectRefusals(functions?.entries ?? [], (entry) => {
    const name = entry.keyword;
    const recorder = new Recorder(name, setup);
    const context = { name, problem, precision, sampler, recorder, derivations, note };
    return entry.isDictionary ? build(entry.dictionary(), context, setup.start.time) : undefined;
  });

  const flows = new WeakMap<FlowFields, Flow>();
  function flowOf(fields: FlowFields): Flow {
    const flow = flows.get(fields) ?? new Flow(movedTo(problem, fields), fields, derivations);
    flows.set(fields, flow);
    return flow;
  }

  const monitored = all.flatMap(({ name, object }) =>
    object.on !== 'progress' && object.monitors ? { name, read: object.monitors } : [],
  );
  function monitors(fields: FlowFields): Reading[] {
    return monitored.flatMap(({ name, read }) =>
      read(flowOf(fields)).map((reading) => ({ ...reading, name: `${name}.${reading.name}` })),
    );
  }

  function record(step: OutputStep, fields?: FlowFields): OutputResults {
    for (const { object } of all.filter((scheduled) => isDue(scheduled, step))) {
      if (object.on === 'progress') object.record(step);
      else if (fields) object.record(step, flowOf(fields));
      else throw new Error('A function object is due, but was given no fields.');
    }
    for (const schedule of all.flatMap(({ schedules }) => schedules)) schedule.pass(step);
    const results = all.map(({ recorder }) => recorder.take());
    return {
      files: results.flatMap(({ files }) => files),
      appends: results.flatMap(({ appends }) => appends),
      fields: results.flatMap((result) => result.fields),
    };
  }

  return {
    notes,
    needsFields: (step) => all.some((each) => each.object.on !== 'progress' && isDue(each, step)),
    record,
    hasMonitors: monitored.length > 0,
    monitors,
    series: () => all.flatMap(({ recorder }) => recorder.series()),
  };
}

function isDue({ object, schedules }: Scheduled, step: OutputStep): boolean {
  if (object.on === 'writeTime' && !step.isWriteTime) return false;
  return schedules.some((schedule) => schedule.isDue(step));
}

function build(
  settings: Dictionary,
  context: BuildContext,
  startTime: number,
): Scheduled | undefined {
  if (!settings.boolean('enabled', true)) return undefined;
  const typeName = settings.word('type');
  const type = functionTypes.find(({ name }) => name === typeName);
  if (!type) {
    const names = functionTypes.map(({ name }) => name);
    context.note('ignored', settings, unknownName('function object', typeName, names));
    return undefined;
  }
  const object = type.build(settings, context);
  if (!object) return undefined;

  const write = new Schedule(settings, 'write', startTime);
  const execute = new Schedule(settings, 'execute', startTime);
  const schedules = {
    execute: [execute, write],
    progress: [execute],
    write: [write],
    writeTime: [write],
  }[object.on];
  if (schedules.some((schedule) => schedule.followsClock)) {
    context.note('replaced', settings, 'It records at write times, and not by the clock.');
  }
  return { name: context.name, object, recorder: context.recorder, schedules };
}

function collectRefusals<Result>(
  entries: readonly Entry[],
  read: (entry: Entry) => Result | undefined,
): Result[] {
  const refusals: Refusal[] = [];
  const results = entries.flatMap((entry) => {
    try {
      return read(entry) ?? [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(...error.refusals);
      return [];
    }
  });
  if (refusals.length > 0) throw new InputError(...refusals);
  return results;
}
