import type { Dictionary, Entry } from '../../foam/dictionary.ts';
import type { MeshWithGeometry } from '../../mesh/geometry.ts';
import { length, scale, vectorAt } from '../../mesh/vector.ts';
import type {
  MeanVelocityForcing,
  MomentumSource,
  ScalarSource,
} from '../../physics/flow/problem.ts';
import type { FieldContext } from '../boundaries/condition.ts';
import { entriesOf, findAny, getAny } from '../entries.ts';
import type { RowWithEntries } from '../entries.ts';
import { constantInTime, readItem, readTimeFunction } from '../time-functions.ts';
import type { TimeFunction } from '../timed.ts';
import { units } from '../units.ts';
import { porosityModels, readResistance } from './porosity.ts';

export interface SourceContext extends FieldContext {
  readonly domain: MeshWithGeometry;
  readonly viscosity: number;
  /** The source's `...Coeffs`, or else its own dictionary. */
  readonly settings: Dictionary;
  readonly cells?: Int32Array;
  /** Of the fields that are solved, by name: whether it takes a source. */
  readonly scalars: ReadonlyMap<string, boolean>;
}

export type SourceTerm = MomentumSource | ScalarSource | MeanVelocityForcing;

export interface SourceRow extends RowWithEntries {
  /** Entries of its models, which have a table of their own. */
  readonly alsoReads?: readonly string[];
  build(context: SourceContext): SourceTerm[] | Promise<SourceTerm[]>;
}

/** The spellings of the entry that names the field acted on. */
export const fieldEntries = ['fields', 'fieldNames', 'UNames', 'UName', 'U'];

function checkActsOnVelocity(settings: Dictionary): void {
  const entry = findAny(settings, ...fieldEntries);
  if (entry === undefined || entry.words().includes('U')) return;
  throw entry.error('The velocity is called U, and is not named here.');
}

function meanVelocity({ settings, cells }: SourceContext): SourceTerm[] {
  checkActsOnVelocity(settings);
  const velocity = settings.get('Ubar').dimensionedVector(units.velocity);
  if (length(velocity) > 0) return [{ cells, velocity }];
  throw settings.error('This gives the force its direction, so it cannot be zero.', 'Ubar');
}

export function porousZone({ settings, cells, viscosity }: SourceContext): SourceTerm[] {
  checkActsOnVelocity(settings);
  const resistance = readResistance(settings, viscosity);
  return [{ cells, varies: 'never', at: () => resistance }];
}

/** Either `((1 0 0) 0)`, or a dictionary of two functions of time. */
async function readRates(
  entry: Entry,
  type: 'scalar' | 'vector',
  context: SourceContext,
): Promise<TimeFunction[]> {
  if (entry.isDictionary) {
    const rates = entry.dictionary();
    const explicit = getAny(rates, 'explicit', 'Su');
    const implicit = getAny(rates, 'implicit', 'Sp');
    return [
      await readTimeFunction(explicit, { type }, context),
      await readTimeFunction(implicit, { type: 'scalar' }, context),
    ];
  }
  const pair = entry.read((reader) => reader.list());
  const rates = [constantInTime(readItem(pair, { type })), constantInTime([pair.number()])];
  pair.end();
  return rates;
}

/** The gain Su + Sp x. With `volumeMode absolute` both are totals over the cells. */
async function semiImplicit(context: SourceContext): Promise<SourceTerm[]> {
  const { settings, cells, domain, report, scalars, application } = context;
  const sources: SourceTerm[] = [];
  for (const entry of getAny(settings, 'sources', 'injectionRateSuSp').dictionary().entries) {
    const field = entry.keyword;
    // The sources here are accelerations, and with a density OpenFOAM's are forces.
    const isForce = field === 'U' && application.pressure?.dimensions[0] === 1;
    if (['p', 'p_rgh', 'rho'].includes(field) || scalars.get(field) === false || isForce) {
      throw entry.error(`${field} cannot have this source. For a force, use constant/equations.`);
    }
    if (field !== 'U' && !scalars.has(field)) {
      report.note('ignored', entry, `${field} is not solved.`);
      continue;
    }
    const volumes = domain.geometry.cellVolumes;
    const chosen =
      cells === undefined ? volumes : Float64Array.from(cells, (cell) => volumes[cell]);
    const isAbsolute = settings.choice('volumeMode', ['absolute', 'specific']) === 'absolute';
    const factor = isAbsolute ? 1 / chosen.reduce((sum, volume) => sum + volume, 0) : 1;
    const [explicit, implicit] = await readRates(
      entry,
      field === 'U' ? 'vector' : 'scalar',
      context,
    );
    const where = {
      cells,
      varies: explicit.varies || implicit.varies ? 'withTime' : 'never',
    } as const;
    const scalar: ScalarSource['at'] = (time) => ({
      explicit: [factor * explicit.at(time)[0]],
      implicit: [factor * implicit.at(time)[0]],
    });
    const momentum: MomentumSource['at'] = (time) => {
      const drag = 0 - factor * implicit.at(time)[0];
      const acceleration = scale(vectorAt(explicit.at(time), 0), factor);
      return { acceleration, linear: [drag, 0, 0, 0, drag, 0, 0, 0, drag] };
    };
    sources.push(field === 'U' ? { ...where, at: momentum } : { ...where, field, at: scalar });
  }
  return sources;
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
    summary:
      'A gain Su + Sp x of U or of a scalar x, as a pair or as the functions `explicit` and `implicit`',
    required: ['volumeMode', 'sources'],
    optional: ['injectionRateSuSp'],
    build: semiImplicit,
  },
];
