import { expect, test } from 'vitest';
import { compileExpression, ExpressionError } from '../../src/expr/compile.ts';
import { functionRows } from '../../src/expr/functions.ts';
import { parseExpression } from '../../src/expr/parse.ts';
import { sampledArithmetic } from '../../src/expr/sampled.ts';
import { evaluateTree } from '../../src/symbolic/formula.ts';

const POINT = { positions: Float64Array.of(1, 2, 3), time: 4 };
const FACES = {
  positions: Float64Array.of(0, 0, 0, 0, 4, 0),
  faceAreas: Float64Array.of(-1, 0, 0, -3, 0, 0),
  time: 0,
};

function expectValues(actual, expected) {
  expect([...actual]).toEqual(expected.map((value) => expect.closeTo(value, 14)));
}

test.each([
  ['1 + 2*3 - 4/8', 6.5],
  ['10 - 3 - 2', 5],
  ['-2*-3 + 7 % 4', 9],
  ['1.e1 + .5E-1 /* a */ // b', 10.05],
  ['x + 10*y + 100*z + 1000*t', 4321],
  ['pos().y()*time() + pos().x', 9],
  ['sin(pi()/6) + cos(degToRad(60)) + 180*degToRad()/pi', 2],
  ['atan2(1, 0) - acos(0) + log(exp(2)) + log10(100)', 4],
  ['pow(2, 3) + sqr(3) + sqrt(16) + cbrt(27) + hypot(3, 4)', 29],
  ['mag(-2) + mag(vector(3, 4, 0)) + magSqr(pos())', 21],
  ['round(-2.5) + floor(1.5) + ceil(1.5) + sign(0)', 1],
  ['pos(0) + 2*pos0(0) + 4*neg(-1) + 8*neg0(1)', 6],
  ['x > 1 ? 1 : y >= 2 && !false ? 2 : 3', 2],
  ['x < 0 ? sqrt(-1) : 5', 5],
  ['x < 0 && log(-x) > 0', 0],
  ['pos() & vector(1, 1, 1)', 6],
  ['vector(1, 0, 0) ^ pos()', 0, -3, 2],
  ['-pos()/2 + t*vector(1, 0, 0)', 3.5, -1, -1.5],
  ['max(pos(), vector(2, 2, 2))', 2, 2, 3],
  ['t > 0 ? pos() : -pos()', 1, 2, 3],
])('%s', (source, ...expected) =>
  expectValues(compileExpression(source).evaluate(POINT), expected),
);

test.each([
  ['sum(area())', 4, 4],
  ['sum(1)', 2, 2],
  ['y - average(y)', -2, 2],
  ['weightAverage(y) + max(y) - min(y)', 7, 7],
  ['-2*normal() + face()', 1, 0, 0, -1, 0, 0],
])('on faces: %s', (source, ...expected) => {
  expectValues(compileExpression(source, { faces: true }).evaluate(FACES), expected);
});

test('variables use constants and one another, and hide the short names', () => {
  const options = { constants: { up: [0, 1, 0] }, variables: ['t = y + 1', 't = 2*t'] };
  const expression = compileExpression('t*up', options);
  expect(expression).toMatchObject({ type: 'vector', usesPosition: true, usesTime: false });
  expectValues(expression.evaluate(FACES), [0, 2, 0, 0, 10, 0]);
});

function written(name, operands) {
  if (name === '?:') return `${operands[0]} ? ${operands[1]} : ${operands[2]}`;
  if (name.startsWith('.')) return `${operands[0]}${name}()`;
  return /^\w/.test(name) || operands.length === 1 ? `${name}(${operands})` : operands.join(name);
}

const forms = functionRows(sampledArithmetic).flatMap(([name, , , listed]) =>
  (listed?.split(' ') ?? []).map((form) => [name, form]),
);

test.each(forms)('%s of %s means the same in a dictionary and in an equation', (name, form) => {
  let compared = 0;
  for (const first of [-2.5, -0.3, 0, 0.3, 1, 2.5]) {
    const operands = Array.from(form, (shape, i) => {
      const value = [first, 1, -0.7][i];
      return shape === 's' ? `(${value})` : `vector(${value}, ${i}, -2)`;
    });
    const source = written(name, operands);
    const expected = evaluateTree(parseExpression(source), {}).map((node) =>
      node.operation === 'constant' ? node.value : NaN,
    );
    if (!expected.every(Number.isFinite)) continue;
    expectValues(compileExpression(source).evaluate(POINT), expected);
    compared++;
  }
  expect(compared).toBeGreaterThan(1);
});

test('a long chain of variables that each use the last twice takes no time', () => {
  const variables = ['a = x', ...Array(20_000).fill('a = (a + a)/2')];
  expectValues(compileExpression('a', { variables }).evaluate(POINT), [1]);
});

test.each([
  ['pos()*pos()', 6, /given \(vector, vector\)/],
  ['tr(1)', 1, /Unknown function/],
  ['1 +', 4, /found the end/],
  ['2 x', 3, /operator/],
  ['(1 0 0)', 4, /vector\(1, 0, 0\)/],
  ['1 - y^2', 6, /pow\(a, b\)/],
  ['y**2', 2, /pow\(a, b\)/],
  ['0 < x < 1', 7, /&&/],
  ['1 + pos()', 3, /given \(scalar, vector\)/],
  ['2*sqrtt(4)', 3, /Did you mean "sqrt"/],
  ['constructor(1)', 1, /Unknown function/],
  ['1 + U', 5, /Unknown name "U"/],
  ['area()', 1, /faces of a patch/],
  ['pos()', 1, /Expected a scalar/],
  ['sqrt(-x) > 0 ? 1 : 2', 1, /NaN at \(1 2 3\) and time 4/],
])('refuses %s', (source, column, message) => {
  const run = () => compileExpression(source, { type: 'scalar' }).evaluate(POINT);
  expect(run).toThrow(ExpressionError);
  expect(run).toThrow(expect.objectContaining({ column, message: expect.stringMatching(message) }));
});
