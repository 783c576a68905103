import { afterAll, describe, expect, test } from 'vitest';
import { recording } from '../../src/bench/recorder.ts';
import { CpuBackend } from '../../src/compute/cpu/cpu-backend.ts';
import { openGpu } from '../../src/compute/gpu/open-gpu.ts';
import { bindStores } from '../../src/symbolic/compile.ts';
import { define, f } from '../../src/symbolic/formula.ts';
import { Records } from '../../src/symbolic/memory.ts';
import { Parameter, thread } from '../../src/symbolic/node.ts';
import { derivative, frozen, linearised, named } from '../../src/symbolic/value.ts';

const gpu = await openGpu();
const spread = await openGpu({ bindingBytes: 192 });
afterAll(() => [gpu, spread].forEach((backend) => backend.dispose()));

const inputs = Float64Array.from({ length: 60 }, (_, i) => 1 + i / 4);

/** Runs a formula of a vector, and gives its results and its WGSL. */
async function run(device, formula, name) {
  let shader;
  const backend = recording(device, ({ kernel }) => (shader = kernel.shader()));
  const value = formula(new Records(backend.upload(inputs), 3, false, name).at(thread));
  const result = backend.zeros(20 * value.length);
  const stores = new Records(result, value.length, false, name).store(thread, value);
  backend.run([bindStores(backend, name ?? 'probe', 20, stores, name)]);
  return { results: [...(await device.read(result))[0]], shader };
}

const probe = async (formula) => (await run(new CpuBackend(), formula)).shader;
const variable = (name) => new Parameter(2, false, name).value;

describe('a name', () => {
  test('leaves the formula the same object, so it simplifies and is shared as before', () => {
    const [a, b] = [variable('a'), variable('b')];
    const sum = named('sum', f`${a} + ${b}`);
    expect(sum[0]).toBe(f`${b} + ${a}`[0]);
    expect(f`${sum} - ${a}`[0]).toBe(b[0]);
  });

  test('stands in the WGSL with its equation, through frozen values and derivatives', async () => {
    const shader = await probe((loaded) => {
      const U = named('U', loaded);
      const { energy } = define({ U, rho: variable('rho') }, 'energy = rho * magSqr(U);');
      const lagged = named('lagged', frozen(f`2 * ${U}`));
      return f`${energy} * ${derivative(energy, [U[1]])} * ${lagged}`;
    });
    expect(shader).toContain('// energy = rho * magSqr(U)\n');
    expect(shader).toContain('let energy = params.rho * (Ux * Ux + Uy * Uy + Uz * Uz);');
    expect(shader).toContain('let dEnergy_dUy = params.rho * (Uy + Uy);');
    expect(shader).toContain('let laggedZ = 2.0 * Uz;');
  });

  test('of one solver never reaches the kernels of another', async () => {
    const formula = (x) => f`0.3 * ${x}`;
    const before = await probe(formula);
    await probe((x) => f`${named('factor', 0.3)} * ${named('other', x)}`);
    expect(await probe(formula)).toBe(before);
  });

  // prettier-ignore
  const awkward = [
    'alpha.water', '2nd', '__proto__', 'constructor', '_', 'fn', 'filter', 'min', 'params', 'thread',
    'array', 'storage', 'launchCount', 'f32', 't1', 'a0', 'load_x', 'x_0', 'température', '温度',
    'two\nlines', 'two\u2028lines', 'a; b */ c[0] = "d"', 'long'.repeat(100),
  ];

  test.each([
    ['the CPU', new CpuBackend()],
    ['the GPU', gpu],
    ['the GPU with spread arrays', spread],
  ])('may be any text, on %s', async (_, backend) => {
    for (const name of awkward) {
      const formula = (x) => {
        const scaled = named(name, f`${variable(name)} * ${[x[0]]}`, name);
        const least = named(name, f`min(${scaled}, ${[x[1]]}) + ${variable(name)}`);
        return f`${least} * ${least}`;
      };
      const { results, shader } = await run(backend, formula, name);
      const exact = (_, i) => (Math.min(2 * inputs[3 * i], inputs[3 * i + 1]) + 2) ** 2;
      expect(results, name).toEqual(Array.from({ length: 20 }, exact));
      expect(shader, name).toMatch(/^[ -~\n]*$/);
    }
  });
});

test('operations that are written in one line keep their order', async () => {
  const orders = {
    'a - (b - c)': (a, b, c) => a - (b - c),
    'a / (b * c) / (a / c)': (a, b, c) => a / (b * c) / (a / c),
    '(a + c) * -(b + c)': (a, b, c) => (a + c) * -(b + c),
    'c - -(a + 2 * b) + -(b - a)': (a, b, c) => c + (a + 2 * b) - (b - a),
    '-3 * (a * b < c + 9) - (c - a == b)': (a, b, c) => -3 * (a * b < c + 9) - (c - a === b),
    'pow(a + 3 * b, c / 7)': (a, b, c) => (a + 3 * b) ** (c / 7),
  };
  const { results } = await run(gpu, ([a, b, c]) =>
    Object.keys(orders).flatMap((text) => define({ a: [a], b: [b], c: [c] }, `y = ${text}`).y),
  );
  const exact = Array.from({ length: 20 }, (_, i) =>
    Object.values(orders).map((of) => of(...inputs.subarray(3 * i, 3 * i + 3))),
  ).flat();
  exact.forEach((value, i) =>
    expect(Math.abs(results[i] - value)).toBeLessThanOrEqual(1e-5 * Math.abs(value)),
  );
});

test("a mistake in a formula is reported with its text and its operands' ranks", () => {
  const [U, p] = [[1, 2, 3], 4];
  expect(() => f`2 * (${U} + ${p})`).toThrow(
    /"\+" cannot take \(vector, scalar\).*2 \* \(_0 \+ _1\), where _0 is a vector, _1 is a scalar/,
  );
  expect(() => define({ U, p }, 'a = U * U;\n  b = a ^ p;')).toThrow(
    /cross product.* column 7 of: b = a \^ p, where a is a tensor, p is a scalar/,
  );
  expect(() => f`magsqr(${U})`).toThrow(/Unknown function "magsqr".*magsqr\(_0\)/);
  expect(() => f`${U} + `).toThrow(/of: _0 \+/);
  expect(() => linearised(U, f`sqr(${U})`)).toThrow('do not fit: vector, tensor');
});
