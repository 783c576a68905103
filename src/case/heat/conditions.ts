import type { MixedForm } from '../../physics/field-input.ts';
import type { Condition } from '../../physics/flow/problem.ts';
import { inBothDirections, timeDependent } from '../boundaries/condition.ts';
import type { ConditionRow, PatchContext } from '../boundaries/condition.ts';
import { faceFunction, optionalFaceFunction } from '../boundaries/face-values.ts';
import type { FaceFunction } from '../boundaries/face-values.ts';
import { between, getAny } from '../entries.ts';

const scalar = { type: 'scalar' } as const;
type Parts = Partial<Record<'flux' | 'power' | 'transfer' | 'ambient', FaceFunction>>;

function heatedWall(
  { dictionary, faces }: PatchContext,
  { flux, power, transfer, ambient }: Parts,
): Condition<MixedForm> {
  const emissivity = dictionary.find('emissivity');
  if (emissivity && emissivity.dimensioned() !== 0)
    throw emissivity.error('Radiation is not supported.');
  dictionary.find('qr')?.choice(['none'], 'radiative flux');
  const [thicknesses, conductivities] = ['thicknessLayers', 'kappaLayers'].map((name) =>
    dictionary.numbers(name, []),
  );
  if (thicknesses.length !== conductivities.length || conductivities.some((value) => value <= 0)) {
    throw dictionary.error(
      'Each layer needs a thickness, and a conductivity above 0.',
      'kappaLayers',
    );
  }
  const layers = thicknesses.reduce((sum, thickness, i) => sum + thickness / conductivities[i], 0);
  const area = faces.integral(1);
  const inputs = [flux, power, transfer, ambient].filter((input) => input !== undefined);
  return timeDependent(inputs, (time) => {
    const [q, Q] = [flux?.at(time), power?.at(time)];
    const heatFlux = faces.scalars((face) => (q?.[face] ?? 0) + (Q?.[face] ?? 0) / area);
    const through = (h: number): number => between(dictionary, h, 0, Infinity) / (1 + h * layers);
    const extras = {
      heatFlux,
      transfer: transfer?.at(time).map(through) ?? 0,
      ambient: ambient?.at(time) ?? 0,
    };
    return { fraction: inBothDirections(0), extras };
  });
}

/** With `mode`, OpenFOAM reads that mode's entries alone. Without it, all that are there add up. */
async function externalWall(context: PatchContext): Promise<Condition<MixedForm>> {
  const { dictionary } = context;
  const mode = dictionary.find('mode')?.choice(['flux', 'power', 'coefficient']);
  if (!mode) getAny(dictionary, 'q', 'Q', 'h');
  const read = async (
    when: typeof mode,
    keyword: string,
    sign = keyword,
  ): Promise<FaceFunction | undefined> =>
    (mode ? mode === when : dictionary.has(sign))
      ? faceFunction(context, dictionary.get(keyword), scalar)
      : undefined;
  return heatedWall(context, {
    flux: await read('flux', 'q'),
    power: await read('power', 'Q'),
    transfer: await read('coefficient', 'h'),
    ambient: await read('coefficient', 'Ta', 'h'),
  });
}

const unused = ['kappaMethod', 'kappa', 'alphaEff', 'relaxation', 'qr', 'emissivity', 'gradient'];
const mixedParts = ['refValue', 'refGradient', 'valueFraction'];

export const heatedWalls: readonly ConditionRow<MixedForm>[] = [
  {
    names: ['externalWallHeatFluxTemperature', 'externalTemperature', 'heatFlux'],
    summary: 'Heat enters as `q` in W/m², as `Q` in W, or as `h` (`Ta` − T) through any layers',
    optional: ['mode', 'q', 'Q', 'h', 'Ta', 'thicknessLayers', 'kappaLayers'],
    unsupported: ['Ts'],
    build(context) {
      for (const keyword of [...unused, ...mixedParts]) context.siblingsRead?.add(keyword);
      return externalWall(context);
    },
  },
  {
    names: ['turbulentHeatFluxTemperature'],
    summary: 'Heat enters as `q`: in W/m² for the `heatSource` flux, and in W for power',
    required: ['heatSource', 'q'],
    async build(context) {
      for (const keyword of unused) context.siblingsRead?.add(keyword);
      const source = context.dictionary.choice('heatSource', ['flux', 'power']);
      context.dictionary.get('q');
      return heatedWall(context, { [source]: await optionalFaceFunction(context, 'q', scalar, 0) });
    },
  },
];
