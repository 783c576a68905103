import type { Dictionary } from '../../foam/dictionary.ts';
import { InputError } from '../../foam/errors.ts';
import { readDictionary } from '../../foam/read-dictionary.ts';
import type { MixedForm } from '../../physics/field-input.ts';
import { rangeOf } from '../../physics/flow/units.ts';
import { sharpeningSchemes } from '../../physics/free-surface/face-fraction.ts';
import type { Phase, TwoPhases } from '../../physics/free-surface/two-phases.ts';
import { twoPhaseModel } from '../../physics/free-surface/two-phases.ts';
import { inBothDirections, unchanging } from '../boundaries/condition.ts';
import type { ConditionRow } from '../boundaries/condition.ts';
import { between, readPositive, positiveIn } from '../entries.ts';
import { readFluidFile } from '../models.ts';
import type { PhysicsContext } from '../physics.ts';
import { readGravity } from '../read-gravity.ts';
import { present } from '../report.ts';
import {
  readRheoToolMaterial,
  readTransportModel,
  typicalViscosity,
} from '../rheology/read-fluid.ts';
import { constitutiveFile } from '../rheology/read-material.ts';
import { isCoupled } from '../settings.ts';
import { units } from '../units.ts';

export const fractionConditions: readonly ConditionRow<MixedForm>[] = [
  {
    names: ['constantAlphaContactAngle'],
    summary: 'The interface meets the wall at `theta0` degrees, through the first phase',
    required: ['theta0'],
    optional: ['limit', 'gradient'],
    build({ dictionary }) {
      const entry = dictionary.get('theta0');
      const contactAngle = Math.max((between(entry, entry.number(), 0, 180) * Math.PI) / 180, 1e-3);
      return unchanging({ fraction: inBothDirections(0), extras: { contactAngle } });
    },
  },
];

export async function readPhases(context: PhysicsContext): Promise<void> {
  const { files, fields, physics, settings, application, report } = context;
  const isRheoTool = application.names[0] === 'rheoInterFoam';
  const properties = isRheoTool
    ? await readDictionary(files, constitutiveFile)
    : await readFluidFile(context);
  const names = properties.words('phases');
  if (names.length !== 2 || names[0] === names[1])
    throw properties.error('Name two phases.', 'phases');
  const read = async (name: string): Promise<Phase> => {
    const own = properties.dictionary(name);
    if (isRheoTool)
      return {
        ...(await readRheoToolMaterial(own.dictionary('parameters'), context, `.${name}`)),
        unit: 1,
      };
    const density = positiveIn(own.get('rho'), units.density);
    return { density, unit: density, viscous: [readTransportModel(own, context)], polymers: [] };
  };
  const [first, second] = [
    await report.attemptAsync(() => read(names[0])),
    await report.attemptAsync(() => read(names[1])),
  ];
  const tension = report.attempt(() => readTension(properties));
  const gravity = await report.attemptAsync(() => readGravity(context));
  const name = `alpha.${names[0]}`;
  const numerics = report.attempt(() => readNumerics(name, context));
  const [fraction] = await fields.read({
    name,
    type: 'scalar',
    dimensions: units.none,
    conditions: fractionConditions,
  });
  const [least, most] = rangeOf([fields.others[name]]) ?? [0, 1];
  if (least < -1e-3 || most > 1 + 1e-3) {
    throw new InputError({
      file: await fields.path(name),
      entry: 'internalField',
      text: `A fraction lies from 0 to 1, but this from ${least} to ${most}.`,
    });
  }

  const phases = [present(first), present(second)] as const;
  physics.viscosity = Math.min(
    ...phases.map((phase) => (typicalViscosity(phase) * phase.unit) / phase.density),
  );
  physics.hasInterface = true;
  const [limit, ownLimit] = [
    settings.controls?.maxCo ?? 1,
    settings.controlDict.find('maxAlphaCo'),
  ];
  const courant = { most: limit, atInterface: ownLimit ? readPositive(ownLimit) : limit };
  const coupled = isCoupled(context, 'coupledAlpha', false);
  physics.models.push(
    twoPhaseModel({
      phases,
      fraction,
      tension: present(tension),
      gravity: present(gravity),
      courant,
      coupled,
      ...present(numerics),
    }),
  );
}

function readTension(properties: Dictionary): number {
  let entry = properties.get('sigma');
  if (entry.isDictionary) {
    entry.dictionary().get('type').choice(['constant'], 'surface tension model');
    entry = entry.dictionary().get('sigma');
  }
  return between(entry, entry.dimensioned(units.surfaceTension), 0, Infinity);
}

function readNumerics(
  name: string,
  { settings }: PhysicsContext,
): Pick<TwoPhases, 'schemes' | 'sharpening'> {
  const terms = present(settings.fvSchemes);
  if (settings.steady || (settings.schemes && settings.schemes.time?.method !== 'Euler')) {
    throw terms
      .lookUp('ddtSchemes', ['ddt(U)'])
      .error('With a free surface, only Euler is supported.');
  }
  const div = ['div(phi,alpha)'];
  const reader = terms.lookUp('divSchemes', div).reader();
  const scheme =
    reader.accept('Gauss') &&
    (Object.keys(sharpeningSchemes) as (keyof typeof sharpeningSchemes)[]).find((each) =>
      reader.accept(each),
    );
  const controls = present(settings.fvSolution)
    .optionalDictionary('solvers')
    ?.optionalDictionary(name);
  const entry = controls?.find('cAlpha');
  const compression = entry ? between(entry, entry.number(), 0, 4) : +!scheme;
  for (const keyword of ['icAlpha', 'scAlpha']) {
    if (controls?.number(keyword, 0))
      throw controls.error('Only cAlpha compresses the interface.', keyword);
  }
  return {
    schemes: terms.transport(name, { div: scheme ? [] : div }),
    sharpening: { scheme: scheme || undefined, compression },
  };
}
