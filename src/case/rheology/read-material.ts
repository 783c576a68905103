// A fluid in rheoTool's layout: the dictionary `parameters` of constant/constitutiveProperties.
import { parseExpression } from '../../expr/parse.ts';
import type { Syntax } from '../../expr/tree.ts';
import { ExpressionError } from '../../expr/tree.ts';
import type { Entry } from '../../foam/dictionary.ts';
import { Dictionary } from '../../foam/dictionary.ts';
import { withFormula } from '../../foam/expression-entry.ts';
import { placeholder } from '../../fv/field.ts';
import type { Law, Mode, Shifts, ViscousLaw } from '../../physics/rheology/material.ts';
import { evaluateTree } from '../../symbolic/formula.ts';
import { chooseRow, findAny, readParameters } from '../entries.ts';
import type { PolymerRow } from './polymer-models.ts';
import { polymerModels } from './polymer-models.ts';
import type { LawRow } from './viscosity-laws.ts';
import { rheoToolLaws, temperatureShifts } from './viscosity-laws.ts';

export const constitutiveFile = 'constant/constitutiveProperties';

export interface NamedMode extends Mode {
  /** What its fields' names end in. */
  readonly suffix: string;
  /** Whether the case's theta is read, or else its tau. */
  readonly readsTheta: boolean;
}

export interface ReadMaterial {
  readonly density: number;
  readonly viscous: readonly ViscousLaw[];
  readonly modes: readonly NamedMode[];
}

const types = [
  ...rheoToolLaws,
  ...polymerModels.map((row) => ({
    ...row,
    names: row.names.flatMap((name) => [name, `${name}Log`]),
  })),
];
const multimode = { names: ['multimode', 'multiMode'], summary: '' };

export function readLaw({ formulas, parameters }: LawRow, dictionary: Dictionary): Law {
  return { formulas, parameters: readParameters(dictionary, parameters) };
}

export function readMaterial(dictionary: Dictionary, suffix = ''): ReadMaterial {
  const type = dictionary.get('type');
  const row = chooseRow([...types, multimode], type.word(), 'constitutive model', type);
  if (!('formulas' in row)) return readModes(dictionary);
  const { rho: density } = readParameters(dictionary, { rho: { dimensions: [1, -3, 0] } });
  const law = readLaw(row, dictionary);
  const shifts = readShifts(dictionary);
  if (rheoToolLaws.includes(row)) {
    const isOff =
      'm' in law.parameters && findAny(dictionary, 'reg', 'Papanastasiou')?.boolean() === false;
    return {
      density,
      viscous: [{ ...law, parameters: { ...law.parameters, ...(isOff && { m: 0 }) }, shifts }],
      modes: [],
    };
  }
  const { solvent = 'etaS', inverse, followsModulus, needsTheta = false }: PolymerRow = row;
  const isLog = type.word().endsWith('Log');
  const mode =
    row.names[0] === 'expression'
      ? ownMode(law, dictionary)
      : { ...law, parameters: { ...law.parameters, ...readSwitches(dictionary) } };
  return {
    density,
    viscous: [
      { formulas: 'viscosity = eta', parameters: { eta: law.parameters[solvent] }, shifts },
    ],
    modes: [
      {
        ...mode,
        inverse,
        shifts,
        suffix,
        followsModulus: followsModulus && !isLog,
        readsTheta: isLog || needsTheta,
      },
    ],
  };
}

/** As in rheoTool, the solvents of the modes add up too. */
function readModes(dictionary: Dictionary): ReadMaterial {
  const entry = dictionary.get('models');
  const listed = entry.isDictionary
    ? entry.dictionary().entries.map((each) => [each.keyword, each.dictionary()] as const)
    : entry.listOf((items) => {
        const name = items.word();
        return [name, Dictionary.from(items, name)] as const;
      });
  if (listed.length === 0 || new Set(listed.map(([name]) => name)).size < listed.length) {
    throw entry.error('List at least one mode, and each under a name of its own.');
  }
  const parts = listed.map(([name, mode]) => readMaterial(mode, name));
  if (parts.some(({ density }) => density !== parts[0].density))
    throw entry.error('The modes must all have the same rho.');
  return {
    ...parts[0],
    viscous: parts.flatMap(({ viscous }) => viscous),
    modes: parts.flatMap(({ modes }) => modes),
  };
}

function readSwitches(dictionary: Dictionary): Record<string, number> {
  if (dictionary.boolean('modifiedForm', false))
    throw dictionary.error('Only the full form is supported.', 'modifiedForm');
  const kind = findAny(dictionary, 'destructionFunctionType', 'PTT')?.choice([
    'linear',
    'exponential',
    'none',
  ]);
  const axes = dictionary.vector('dims', [1, 1, 1]).filter(Boolean).length;
  if (axes < 2) throw dictionary.error('At least two axes must count.', 'dims');
  return { exponential: +(kind === 'exponential'), axes, ...(kind === 'none' && { epsilon: 0 }) };
}

function readShifts(dictionary: Dictionary): Shifts {
  const [viscosity, time] = ['thermoEta', 'thermoLambda'].map((keyword) => {
    const own = dictionary.optionalDictionary(keyword);
    const type = own?.get('type');
    return (
      own &&
      type &&
      readLaw(chooseRow(temperatureShifts, type.word(), 'temperature shift', type), own)
    );
  });
  return { viscosity, time };
}

/** Every number in the dictionary is a parameter of the user's formulas. */
function ownMode(law: Law, dictionary: Dictionary): Law {
  const isNumber = ({ keyword, tokens }: Entry): boolean =>
    /^[A-Za-z]\w*$/.test(keyword) && tokens.at(-1)?.kind === 'number';
  const numbers = dictionary.entries
    .filter(isNumber)
    .map((entry) => [entry.keyword, entry.dimensioned()]);
  const parameters = { ...Object.fromEntries(numbers), ...law.parameters };
  const tensor = Array.from({ length: 9 }, placeholder);
  const names = {
    ...parameters,
    A: tensor,
    E: tensor,
    G: [placeholder()],
    shearRate: [placeholder()],
  };
  const entries = [dictionary.get('relaxation'), dictionary.find('stress')].filter(
    (entry) => entry !== undefined,
  );
  const definitions = entries.map((entry) =>
    withFormula(entry, (source) => {
      const tree = parseExpression(source);
      checkIsotropic(tree);
      if (evaluateTree(tree, names).length !== 9)
        throw new ExpressionError('This must be a tensor.', 1);
      return `${entry.keyword} = ${source.replace(/\/\*[^]*?\*\//g, '')};`;
    }),
  );
  return { parameters, formulas: law.formulas + definitions.join('\n') };
}

function checkIsotropic(tree: Syntax): void {
  if (tree.kind !== 'call') return;
  if (/^(\.[xyz]+|vector|tensor|symmTensor|cmptMultiply)$/.test(tree.name)) {
    throw new ExpressionError(
      'A material knows no axes, so its formulas cannot use components.',
      tree.column,
    );
  }
  tree.operands.forEach(checkIsotropic);
}
