import type { Dictionary } from '../../foam/dictionary.ts';
import type { Extras, MixedForm } from '../../physics/field-input.ts';
import type { Condition } from '../../physics/flow/problem.ts';
import { sublayerEdge } from '../../physics/turbulence/walls.ts';
import { inBothDirections, onInflow, unchanging, withExtras } from '../boundaries/condition.ts';
import type { ConditionRow } from '../boundaries/condition.ts';
import { between, readPositive, readParameters } from '../entries.ts';

type Row = ConditionRow<MixedForm>;

const lawOfWall = { Cmu: { fallback: 0.09 }, kappa: { fallback: 0.41 }, E: { fallback: 9.8 } };
const constantNames = Object.keys(lawOfWall);
const form = (fraction: number, extras: Extras): Condition<MixedForm> =>
  unchanging({ fraction: inBothDirections(fraction), extras });

function wallConstants(dictionary: Dictionary): Record<string, number> {
  const constants = readParameters(dictionary, lawOfWall);
  return { ...constants, yPlusLam: sublayerEdge(constants.kappa, constants.E) };
}

/** The wall functions of other fields take their constants from nut's condition, whatever it is. */
export function withWallConstants(row: Row): Row {
  return {
    ...row,
    build: async (context) =>
      withExtras(await row.build(context), wallConstants(context.dictionary)),
  };
}

const calculated: Row = {
  names: ['calculated'],
  summary: "The model's formula, on the face's values",
  build: () => form(1, { calculated: 1 }),
};

const viscosityWall = (flag: string, summary: string): Row => ({
  names: [`${flag}WallFunction`],
  summary,
  optional: [...constantNames, 'maxIter', 'tolerance'],
  unsupported: ['blending'],
  build: () => form(1, { [flag]: 1 }),
});

function inlet(name: string, keyword: string, summary: string): Row {
  return {
    names: [name],
    summary,
    required: [keyword],
    optional: ['k', 'Cmu'],
    build({ dictionary }) {
      dictionary.find('k')?.choice(['k'], 'field name');
      const entry = dictionary.get(keyword);
      const size = between(entry, readPositive(entry), 0, keyword === 'intensity' ? 1 : Infinity);
      return unchanging({ fraction: onInflow, extras: { [keyword]: size } });
    },
  };
}

/** The cell next to the wall takes the value, and its k the production that goes with it. */
const cellWall = (name: string, optional: string[]): Row => ({
  names: [`${name}WallFunction`],
  summary: 'Sets the cells at the wall, and their production of k',
  optional: [...optional, 'lowReCorrection', ...constantNames],
  unsupported: ['blending'],
  build: ({ dictionary }) =>
    form(0, {
      wallFunction: 1,
      lowRe: +dictionary.boolean('lowReCorrection', false),
      blended: +dictionary.boolean('blended', true),
      ...readParameters(dictionary, { beta1: { fallback: 0.075 } }),
    }),
});

function heatWalls(laminar: number): Row[] {
  const prandtl = (dictionary: Dictionary): number =>
    readParameters(dictionary, { Prt: { fallback: 0.85 } }).Prt;
  return [
    calculated,
    {
      names: ['compressible::alphatWallFunction', 'alphatWallFunction'],
      summary: 'The eddy viscosity at the wall, over `Prt`',
      optional: ['Prt'],
      build: ({ dictionary }) => form(1, { calculated: 1, Prt: prandtl(dictionary) }),
    },
    {
      names: ['alphatJayatillekeWallFunction'],
      summary: 'The thermal law of the wall of Jayatilleke (1969)',
      optional: ['Prt', ...constantNames],
      build({ dictionary }) {
        const [Prt, { kappa, E }] = [prandtl(dictionary), wallConstants(dictionary)];
        const ratio = laminar / Prt;
        const P = 9.24 * (ratio ** 0.75 - 1) * (1 + 0.28 * Math.exp(-0.007 * ratio));
        return form(1, {
          calculated: 1,
          Prt,
          P,
          yPlusThermal: Math.max(sublayerEdge(kappa, E, ratio, P), 1e-3),
        });
      },
    },
  ];
}

/** By field, besides the conditions that every field has. `laminar` is the Prandtl number. */
export function turbulentConditions(laminar = 1): Record<string, readonly Row[]> {
  const mixing = 'From k and a mixing length where fluid enters';
  return {
    k: [
      { names: ['kqRWallFunction'], summary: 'Zero gradient', build: () => form(0, {}) },
      inlet(
        'turbulentIntensityKineticEnergyInlet',
        'intensity',
        'From the speed and an intensity where fluid enters',
      ),
    ],
    epsilon: [
      cellWall('epsilon', []),
      inlet('turbulentMixingLengthDissipationRateInlet', 'mixingLength', mixing),
    ],
    omega: [
      cellWall('omega', ['beta1', 'blended']),
      inlet('turbulentMixingLengthFrequencyInlet', 'mixingLength', mixing),
    ],
    nut: [
      calculated,
      viscosityWall('nutk', 'The logarithmic law, from k'),
      viscosityWall('nutU', 'The logarithmic law, from the velocity'),
      viscosityWall('nutUSpalding', "Spalding's law, for any y+"),
      viscosityWall('nutLowRe', 'Zero, for a mesh that resolves the wall'),
    ],
    alphat: heatWalls(laminar),
  };
}
