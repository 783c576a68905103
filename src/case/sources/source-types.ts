import type { Dictionary, Entry } from '../../foam/dictionary.ts';
import type { Vector } from '../../foam/poly-mesh.ts';
import { length, scale, vectorAt } from '../../mesh/vector.ts';
import type { MeanVelocityForcing, MomentumSource } from '../../physics/flow/problem.ts';
import { entriesOf, findAny, getAny } from '../entries.ts';
import type { RowWithEntries } from '../entries.ts';
import type { Domain } from '../fields.ts';
import { constant, readTimeFunction } from '../time-functions.ts';
import type { FunctionContext, TimeFunction } from '../time-functions.ts';
import { units } from '../units.ts';
import { porosityModels, readResistance } from './porosity.ts';

export interface SourceContext extends FunctionContext {
  readonly domain: Domain;
  readonly viscosity: number;
  /** The source's `...Coeffs`, or else its own dictionary. */
  readonly settings: Dictionary;
  readonly cells?: Int32Array;
}

/** Undefined for a source that leaves the flow alone. */
export type Source = MomentumSource | MeanVelocityForcing | undefined;

export interface SourceRow extends RowWithEntries {
  /** Entries of its models, which have a table of their own. */
  readonly alsoReads?: readonly string[];
  build(context: SourceContext): Source | Promise<Source>;
}

/** The spellings of the entry that names the field acted on. */
export const fieldEntries = ['fields', 'fieldNames', 'UNames', 'UName', 'U'];

function checkActsOnVelocity(settings: Dictionary): void {
  const entry = findAny(settings, ...fieldEntries);
  if (entry === undefined || entry.words().includes('U')) return;
  throw entry.error('The velocity is called U, and is not named here.');
}

function meanVelocity({ settings, cells }: SourceContext): MeanVelocityForcing {
  checkActsOnVelocity(settings);
  const velocity = settings.get('Ubar').dimensionedVector(units.velocity);
  if (length(velocity) > 0) return { cells, velocity };
  throw settings.error('This gives the force its direction, so it cannot be zero.', 'Ubar');
}

export function porousZone({ settings, cells, viscosity }: SourceContext): MomentumSource {
  checkActsOnVelocity(settings);
  const resistance = readResistance(settings, viscosity);
  return { cells, varies: 'never', at: () => resistance };
}

/** Either `((1 0 0) 0)`, or a dictionary of two functions of time. */
async function readRates(entry: Entry, context: SourceContext): Promise<TimeFunction[]> {
  if (entry.isDictionary) {
    const rates = entry.dictionary();
    const explicit = getAny(rates, 'explicit', 'Su');
    const implicit = getAny(rates, 'implicit', 'Sp');
    const read = (part: Entry, type: 'scalar' | 'vector'): Promise<TimeFunction> =>
      readTimeFunction(part, { type }, context);
    return [await read(explicit, 'vector'), await read(implicit, 'scalar')];
  }
  const pair = entry.read((reader) => reader.list());
  const rates = [constant<Vector>(pair.vector()), constant([pair.number()])];
  pair.end();
  return rates;
}

/** The acceleration Su + Sp U. With `volumeMode absolute` both are totals over the cells. */
async function semiImplicit(context: SourceContext): Promise<Source> {
  const { settings, cells, domain, report } = context;
  const rates = getAny(settings, 'sources', 'injectionRateSuSp').dictionary();
  for (const entry of rates.entries.filter(({ keyword }) => keyword !== 'U')) {
    if (['p', 'rho'].includes(entry.keyword)) throw entry.error('Only U can have a source.');
    report.note('ignored', entry, 'Only U and p are solved.');
  }
  const entry = rates.findLiteral('U');
  if (entry === undefined) return undefined;

  const volumes = domain.geometry.cellVolumes;
  const chosen = cells === undefined ? volumes : Float64Array.from(cells, (cell) => volumes[cell]);
  const isAbsolute = settings.choice('volumeMode', ['absolute', 'specific']) === 'absolute';
  const factor = isAbsolute ? 1 / chosen.reduce((sum, volume) => sum + volume, 0) : 1;
  const [explicit, implicit] = await readRates(entry, context);
  return {
    cells,
    varies: explicit.varies || implicit.varies ? 'withTime' : 'never',
    at: (time) => {
      const drag = 0 - factor * implicit.at(time)[0];
      const acceleration = scale(vectorAt(explicit.at(time), 0), factor);
      return { acceleration, linear: [drag, 0, 0, 0, drag, 0, 0, 0, drag] };
    },
  };
}

export const sourceTypes: readonly SourceRow[] = [
  {
    names: ['meanVelocityForce'],
    summary: 'A uniform force that holds the mean velocity of the cells at `Ubar`',
    required: ['Ubar'],
    optional: ['fields', 'relaxation'],
    build: meanVelocity,
  },
  {
    names: ['explicitPorositySource', 'porosityForce'],
    summary: 'A porous zone, with one of the models below as its own `type`',
    required: ['type'],
    alsoReads: porosityModels.flatMap((model) => [...entriesOf(model), `${model.names[0]}Coeffs`]),
    build: porousZone,
  },
  {
    names: ['semiImplicitSource', 'vectorSemiImplicitSource', 'scalarSemiImplicitSource'],
    summary: 'An acceleration Su + Sp U, as a pair or as the functions `explicit` and `implicit`',
    required: ['volumeMode', 'sources'],
    optional: ['injectionRateSuSp'],
    build: semiImplicit,
  },
];
