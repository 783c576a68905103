import type { Dictionary } from '../../foam/dictionary.ts';
import { InputError } from '../../foam/errors.ts';
import { readDictionary } from '../../foam/read-dictionary.ts';
import { rangeOf } from '../../physics/flow/units.ts';
import type { Gas } from '../../physics/gas/gas.ts';
import { gasModel, prandtlNumber } from '../../physics/gas/gas.ts';
import { readPositive, readParameters } from '../entries.ts';
import { heatedWalls } from '../heat/conditions.ts';
import { existing } from '../models.ts';
import type { PhysicsContext } from '../physics.ts';
import { present } from '../report.ts';
import { units } from '../units.ts';
import { gasTemperatureConditions } from './conditions.ts';

const gasFiles = ['constant/thermophysicalProperties', 'constant/physicalProperties'];

/** In J/(kmol K), as OpenFOAM has it. */
const universalGasConstant = 8314.47;

/** The supported words of each entry of `thermoType`. */
export const thermoTypes = {
  type: ['hePsiThermo', 'heRhoThermo'],
  mixture: ['pureMixture'],
  transport: ['const', 'sutherland'],
  thermo: ['hConst', 'eConst'],
  equationOfState: ['perfectGas'],
  specie: ['specie'],
  energy: ['sensibleInternalEnergy', 'sensibleEnthalpy'],
};

export async function readGas(context: PhysicsContext): Promise<void> {
  const { files, fields, physics, application, report } = context;
  const [file = gasFiles[0]] = await existing(files, gasFiles);
  const properties = await report.attemptAsync(async () =>
    readProperties(await readDictionary(files, file), context),
  );
  if (properties) physics.prandtl = { laminar: prandtlNumber(properties) };
  const schemes = report.attempt(() => readSchemes(context));
  const conditions = [...gasTemperatureConditions, ...heatedWalls];
  const [temperature] = await fields.read({
    name: 'T',
    type: 'scalar',
    dimensions: units.temperature,
    conditions,
  });
  for (const name of ['h', 'e']) fields.takesSources.set(name, true);

  const { R, Cp, transport } = present(properties);
  const [p, T] = [
    await leastOf('p', present(context.flow).pressure, context),
    await leastOf('T', fields.others.T, context),
  ];
  physics.viscosity =
    ('mu' in transport ? transport.mu : transport.As * Math.sqrt(T)) / (p / (R * T));
  physics.constants
    .set('R', { value: [R], dimensions: units.specificHeat })
    .set('Cp', { value: [Cp], dimensions: units.specificHeat });
  physics.models.push(
    gasModel({
      R,
      Cp,
      transport,
      temperature,
      ...present(schemes),
      acousticStep: application.reconstructs,
    }),
  );
}

async function leastOf(
  name: string,
  values: Float64Array,
  { fields }: PhysicsContext,
): Promise<number> {
  const [least] = rangeOf([values]) ?? [0];
  if (least > 0) return least;
  const text = `${name} is absolute and must be above 0, but falls to ${least}. Is "millrace set-fields" still to be run?`;
  throw new InputError({ file: await fields.path(name), entry: 'internalField', text });
}

function readProperties(
  file: Dictionary,
  { report }: PhysicsContext,
): Pick<Gas, 'R' | 'Cp' | 'transport'> {
  const kinds = file.dictionary('thermoType');
  const chosen = Object.entries(thermoTypes).map(([keyword, names]) =>
    report.attempt(() => kinds.choice(keyword, names)),
  );
  chosen.forEach(present);
  if (!file.boolean('dpdt', true))
    throw file.error('Pressure work is always part of the energy equation.', 'dpdt');
  const mixture = file.dictionary('mixture');
  const R = universalGasConstant / readPositive(mixture.dictionary('specie').get('molWeight'));
  const heats = mixture.dictionary('thermodynamics');
  const Cp = chosen.includes('hConst')
    ? readPositive(heats.get('Cp'))
    : readPositive(heats.get('Cv')) + R;
  if (Cp <= R) throw heats.error(`Cp must exceed the gas constant, ${R.toPrecision(6)}.`, 'Cp');
  const law = mixture.dictionary('transport');
  if (chosen.includes('const')) {
    const { mu, Pr } = readParameters(law, { mu: { least: 0 }, Pr: {} });
    return { R, Cp, transport: { mu, Pr } };
  }
  const { As, Ts } = readParameters(law, { As: { least: 0 }, Ts: { least: 0 } });
  return { R, Cp, transport: { As, Ts } };
}

function readSchemes({
  settings,
  application,
}: PhysicsContext): Pick<Gas, 'schemes' | 'densityScheme'> {
  const terms = present(settings.fvSchemes);
  const laplacian = ['laplacian(alphaEff,e)', 'laplacian(alphaEff,h)'];
  if (application.reconstructs) {
    const schemes = {
      ...terms.transport('T', { div: [], laplacian }),
      convection: terms.reconstruction('T'),
    };
    return { schemes, densityScheme: terms.reconstruction('rho') };
  }
  const schemes = terms.transport('T', { div: ['div(phi,e)', 'div(phi,h)'], laplacian });
  // Without that term OpenFOAM interpolates density linearly, which fails near the speed of sound.
  const bounded = { ...schemes.convection, method: 'vanLeer' } as const;
  const isNamed = terms.dictionary.dictionary('divSchemes').has('div(phid,p)');
  return { schemes, densityScheme: (isNamed && terms.convection('p', 'div(phid,p)')) || bounded };
}
