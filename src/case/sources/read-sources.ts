import type { Dictionary, Entry } from '../../foam/dictionary.ts';
import type { MeshWithGeometry } from '../../mesh/geometry.ts';
import type { FlowProblem, MomentumSource, ScalarSource } from '../../physics/flow/problem.ts';
import type { CaseContext } from '../context.ts';
import { checkOtherEntries, chooseRow } from '../entries.ts';
import { readFeatureFiles } from '../models.ts';
import type { FunctionContext } from '../timed.ts';
import { units } from '../units.ts';
import { selectCells, selectionEntries } from './selection.ts';
import { fieldEntries, porousZone, sourceTypes } from './source-types.ts';
import type { SourceTerm, SourceRow } from './source-types.ts';

export const sourceFiles = [
  'constant/fvOptions',
  'system/fvOptions',
  'constant/fvModels',
  'system/fvModels',
  'constant/fvConstraints',
  'system/fvConstraints',
];

interface Context extends CaseContext, FunctionContext {
  /** Without a mesh, only the types are checked. */
  readonly domain?: MeshWithGeometry;
  readonly viscosity: number;
  readonly scalars: ReadonlyMap<string, boolean>;
}

type Sources = Pick<FlowProblem, 'sources' | 'scalarSources' | 'meanVelocity'>;

function itemsOf(file: Dictionary): Entry[] {
  const list = file.findLiteral('options')?.dictionary() ?? file;
  return list.entries.filter((entry) => entry.isDictionary);
}

/** OpenFOAM looks in constant first, and then reads no file of the same name in system. */
function withoutShadowed(files: readonly Dictionary[], { report }: Context): Dictionary[] {
  return files.filter(({ file }) => {
    const first = file.replace('system/', 'constant/');
    if (first === file || !files.some((other) => other.file === first)) return true;
    report.note('ignored', { file }, `${first} is read instead.`);
    return false;
  });
}

export async function readSources(context: Context): Promise<Sources> {
  const { report } = context;
  const options = withoutShadowed(await readFeatureFiles(context, 'sources', sourceFiles), context);
  const porosity = await readFeatureFiles(context, 'porosity', ['constant/porosityProperties']);
  const sources: MomentumSource[] = [];
  const scalarSources: ScalarSource[] = [];
  let meanVelocity: Sources['meanVelocity'];

  for (const file of [...options, ...porosity]) {
    for (const item of report.attempt(() => itemsOf(file)) ?? []) {
      const read = porosity.includes(file) ? readZone : readOption;
      for (const source of (await report.attemptAsync(() => read(item.dictionary(), context))) ??
        []) {
        if ('field' in source) scalarSources.push(source);
        else if ('at' in source) sources.push(source);
        else if (meanVelocity === undefined) meanVelocity = source;
        else report.refuse(item.refusal('Only one meanVelocityForce is supported.'));
      }
    }
  }
  return { sources, scalarSources, meanVelocity };
}

async function build(
  builder: SourceRow['build'],
  settings: Dictionary,
  context: Context,
): Promise<SourceTerm[]> {
  const { domain } = context;
  if (domain === undefined) return [];
  const cells = await selectCells(settings, domain, context);
  return builder({ ...context, domain, settings, cells });
}

async function readZone(zone: Dictionary, context: Context): Promise<SourceTerm[]> {
  return zone.boolean('active', true) ? build(porousZone, zone, context) : [];
}

async function readOption(option: Dictionary, context: Context): Promise<SourceTerm[]> {
  if (!option.boolean('active', true)) return [];
  const type = option.get('type');
  if (/coded/i.test(type.word())) {
    throw type.error('A case never runs C++. For a given force, use semiImplicitSource.');
  }
  const row = chooseRow(sourceTypes, type.word(), 'source', type);
  const settings = option.optionalDictionary(`${type.word()}Coeffs`) ?? option;
  const shared = ['timeStart', 'duration', 'active'];
  const known = ['type', `${type.word()}Coeffs`, ...selectionEntries, ...fieldEntries];
  const optional = [...(row.optional ?? []), ...shared];
  for (const dictionary of new Set([option, settings])) {
    checkOtherEntries(
      dictionary,
      { ...row, optional },
      [...known, ...(row.alsoReads ?? [])],
      context.report,
    );
  }
  const sources = await build(row.build, settings, context);
  const timeStart = settings.find('timeStart');
  return timeStart
    ? sources.flatMap((source) => inWindow(source, timeStart, context) ?? [])
    : sources;
}

/** A source that acts only from `timeStart`, for `duration`. */
function inWindow(
  source: SourceTerm,
  timeStart: Entry,
  { span, report }: Context,
): SourceTerm | undefined {
  const from = timeStart.dimensioned(units.time);
  if (from < 0) return source;
  const until = from + timeStart.parent.dimensioned('duration', units.time);
  const acts = (time: number): boolean => time >= from && time <= until;
  if (acts(span.start) && acts(span.end)) return source;
  if (span.steady) {
    const state = acts(span.end) ? 'on' : 'off';
    report.note('replaced', timeStart, `A steady run has the source as at endTime: ${state}.`);
    return acts(span.end) ? source : undefined;
  }
  if (!('at' in source)) throw timeStart.error('A meanVelocityForce must act for the whole run.');
  const at = (time: number): object => (acts(time) ? source.at(time) : {});
  return { ...source, varies: 'withTime', at };
}
