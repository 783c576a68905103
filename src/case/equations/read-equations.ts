import { parseExpression } from '../../expr/parse.ts';
import type { Syntax } from '../../expr/tree.ts';
import { ExpressionError } from '../../expr/tree.ts';
import type { Entry } from '../../foam/dictionary.ts';
import { sameDimensions } from '../../foam/dimensions.ts';
import { InputError } from '../../foam/errors.ts';
import { withFormula } from '../../foam/expression-entry.ts';
import { parseDictionary, readOptionalDictionary } from '../../foam/read-dictionary.ts';
import type { Equations } from '../../physics/equations/equations.ts';
import { equationsModel } from '../../physics/equations/equations.ts';
import { isName, isOperator, productOf, termsOf } from '../../physics/equations/terms.ts';
import type { FieldInput } from '../../physics/field-input.ts';
import { identity, lift, shapeName } from '../../symbolic/value.ts';
import { chooseRow } from '../entries.ts';
import type { Constant, PhysicsContext } from '../physics.ts';
import { present } from '../report.ts';
import { units } from '../units.ts';
import type { Checked } from './check.ts';
import { checkFormula, unitName, varying } from './check.ts';

const equationsFile = 'constant/equations';
const sections = ['properties', 'equations', 'forces'].map((name) => ({
  names: [name],
  summary: '',
}));

export async function readEquations(context: PhysicsContext): Promise<void> {
  const { files, fields, physics, application, report, equations: text } = context;
  const file =
    text === undefined
      ? await readOptionalDictionary(files, equationsFile)
      : parseDictionary(text, equationsFile);
  const isAlone = application.flow === 'optional';
  if (!file?.find('equations')?.dictionary().entries.length && isAlone) {
    throw new InputError({
      file: equationsFile,
      text: `${application.names[0]} needs this file, with "equations".`,
    });
  }
  if (!file) return;
  for (const entry of file.entries.filter(({ isDictionary }) => isDictionary))
    chooseRow(sections, entry.keyword, 'section', entry);
  // The names that the formulas may use come from the other models.
  if (report.isRefused) return;

  const names = knownNames(context);
  const listed = (section: string): readonly Entry[] =>
    file.optionalDictionary(section)?.entries ?? [];
  for (const entry of listed('equations')) checkNewName(entry, names);
  const inputs = await fields.read(
    ...listed('equations').map(({ keyword }) => ({ name: keyword, takesSources: true })),
  );
  for (const { name, components, dimensions } of inputs)
    names.set(name, varying(components, dimensions));

  const definitions = new Map<string, Syntax | readonly number[]>();
  const define = (name: string, { value, dimensions }: Constant): void => {
    definitions.set(name, value);
    names.set(name, { value: lift(value), dimensions });
  };
  for (const [name, constant] of physics.constants) if (!names.has(name)) define(name, constant);
  for (const entry of listed('properties')) {
    checkNewName(entry, names);
    if (entry.tokens[0]?.kind !== 'string') {
      define(entry.keyword, readConstant(entry));
      continue;
    }
    withFormula(entry, (source) => {
      const tree = parseExpression(source);
      names.set(entry.keyword, checkFormula(tree, names));
      definitions.set(entry.keyword, tree);
    });
  }

  const equations = listed('equations').map((entry, i) =>
    report.attempt(() => readEquation(entry, inputs[i], names, context)),
  );
  const forces = listed('forces').map((entry) =>
    report.attempt(() => readForce(entry, names, context)),
  );
  physics.models.push(
    equationsModel({ definitions, equations: equations.map(present), forces: forces.map(present) }),
  );
}

function knownNames({ application, physics, fields }: PhysicsContext): Map<string, Checked> {
  const names = new Map<string, Checked>([
    ['I', { value: identity, dimensions: units.none }],
    ['pi', { value: lift(Math.PI), dimensions: units.none }],
  ]);
  if ('U' in fields.patchEntries) {
    names.set('U', varying(3, units.velocity));
    names.set('phi', varying(3, application.compressible ? [1, -2, -1] : units.velocity));
  }
  if (!application.flow) {
    names.set('p', varying(1, application.pressure?.dimensions ?? units.kinematicPressure));
    for (const name of ['nu', 'nut']) names.set(name, varying(1, units.kinematicViscosity));
    if (application.pressure?.dimensions[0] === 1) names.set('rho', varying(1, units.density));
  }
  for (const { name, components, dimensions } of physics.models.flatMap((model) => model.fields)) {
    names.set(name, varying(components, dimensions));
  }
  return names;
}

function checkNewName(entry: Entry, names: ReadonlyMap<string, Checked>): void {
  const { keyword } = entry;
  if (!/^[A-Za-z]\w*$/.test(keyword))
    throw entry.error('A name starts with a letter, and has only letters, digits and _.');
  if (names.has(keyword) || ['p_rgh', 'uniform', 'polyMesh'].includes(keyword))
    throw entry.error(`The name "${keyword}" is taken.`);
}

/** `0.3`, `[0 0 -1 0 0 0 0] 0.3` or `(0 -9.81 0) [m/s^2]`. */
function readConstant(entry: Entry): Constant {
  const reader = entry.reader();
  while (reader.peek() && reader.peek()?.kind !== 'dimensions') reader.next();
  const dimensions = reader.done ? units.none : reader.unit().dimensions;
  const isVector = entry.tokens.some(({ kind }) => kind === 'list' || kind === 'packed');
  return { value: isVector ? entry.dimensionedVector() : [entry.dimensioned()], dimensions };
}

function readEquation(
  entry: Entry,
  field: FieldInput,
  names: ReadonlyMap<string, Checked>,
  { settings }: PhysicsContext,
): Equations['equations'][number] {
  const { name, components } = field;
  const tree = withFormula(entry, (source): Syntax => {
    const at = source.search(/(?<![<>=!])=(?!=)/);
    if (at < 0) throw new ExpressionError('An equation needs a "=".', 1);
    const sides = [source.slice(0, at), source.slice(at + 1).padStart(source.length)];
    const whole: Syntax = {
      kind: 'call',
      name: '-',
      operands: sides.map(parseExpression),
      column: at + 1,
    };
    const { value } = checkFormula(whole, names, name);
    if (value.length === components) return whole;
    throw new ExpressionError(
      `The two sides are each a ${shapeName(value)}, and ${name} is not.`,
      at + 1,
    );
  });
  const products = termsOf(tree).flatMap(({ tree }) =>
    isOperator(tree) ? { ...productOf(tree, name), operator: tree.name } : [],
  );
  if (!products.some(({ subject }) => isName(subject, name))) {
    throw entry.error(`The equation needs a ddt, div or laplacian of ${name} as one of its terms.`);
  }
  const diffusivities = products
    .filter(({ diffuses }) => diffuses)
    .map(({ factors: [first] }) => (first?.kind === 'name' ? `${first.name},` : ''));
  const isCarried = products.some(({ operator, diffuses }) => operator === 'div' && !diffuses);
  const terms = {
    laplacian: diffusivities.map((text) => `laplacian(${text}${name})`),
    ...(!isCarried && { div: [] }),
  };
  return { field, tree, schemes: present(settings.fvSchemes).transport(name, terms) };
}

function readForce(
  entry: Entry,
  names: ReadonlyMap<string, Checked>,
  { application }: PhysicsContext,
): Syntax {
  if (application.flow) throw entry.error(`${application.names[0]} solves no flow.`);
  return withFormula(entry, (source) => {
    const tree = parseExpression(source);
    const { value, dimensions } = checkFormula(tree, names);
    if (value.length === 3 && sameDimensions(dimensions, units.acceleration)) return tree;
    const found = `a ${shapeName(value)} in ${unitName(dimensions)}`;
    throw new ExpressionError(
      `A force acts on a unit mass: a vector in [m s^-2]. This is ${found}.`,
      1,
    );
  });
}
