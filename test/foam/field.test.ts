import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readExpression } from '../../src/foam/expression-entry.ts';
import { COMPONENTS, readField, readValues, resolvePatches } from '../../src/foam/field.ts';
import { MemoryFiles } from '../../src/foam/memory-files.ts';
import { parseDictionary, readDictionary } from '../../src/foam/read-dictionary.ts';
import { readPolyMesh } from '../../src/foam/read-poly-mesh.ts';
import { quote } from '../../src/foam/tokens.ts';
import { dictionaryFile } from '../../src/foam/write-dictionary.ts';
import { fieldFile } from '../../src/foam/write-field.ts';
import { filesOf, flat, FORMATS, refusalOf, SEEDED, textOf, TWO_CELLS } from './support.ts';

const mesh = await readPolyMesh(new MemoryFiles(TWO_CELLS));
const dimensions = [0, 1, -1, 0, 0, 0, 0];

function velocity(
  { internal = 'uniform (1 2 3)', boundary = '".*" { type any; }' },
  expected = {},
) {
  const text = `FoamFile { class volVectorField; }
dimensions [0 1 -1 0 0 0 0];
internalField ${internal};
boundaryField {
${boundary}
}`;
  return readField(new MemoryFiles({ '0/U': text }), '0/U', mesh, expected);
}

describe('reading', () => {
  test.each([
    'uniform (1 2 3)',
    'uniform (100 200 300) [cm/s]',
    'nonuniform List<vector> 2((1 2 3) (1 2 3))',
    'nonuniform List<vector>\n2\n(\n(1 2 3)\n(1 2 3)\n)\n',
    'nonuniform List<vector> ((1 2 3) (1 2 3))',
    'nonuniform List<vector> 2{(1 2 3)}',
    'nonuniform 2((1 2 3) (1 2 3))',
    'nonuniform ((1 2 3) (1 #eval{ 2 } 3))',
  ])('%j', async (internal) => {
    expect([...(await velocity({ internal })).internal]).toEqual([1, 2, 3, 1, 2, 3]);
  });

  test.each([
    ['".*" { type a; }', 'a a a empty'],
    ['inlet { type a; } open { type b; } wall { type c; } ".*" { type d; }', 'a b c empty'],
    ['exit { type a; } open { type b; } walls { type c; }', 'b b c empty'],
    ['open { type a; } exit { type b; } walls { type c; }', 'a b c empty'],
    ['".*" { type a; } ".*let" { type b; } sides { type c; }', 'b b a c'],
    ['#includeEtc "caseDicts/setConstraintTypes"\n".*" { type a; }', 'a a a empty'],
  ])('patches of %j', async (boundary, types) => {
    const { patches } = await velocity({ boundary });
    expect(patches.map((patch) => patch.word('type')).join(' ')).toBe(types);
  });

  test.each([
    [{ internal: 'nonuniform List<vector> 1((1 2 3))' }, {}, 3, /1 values, but the mesh needs 2/],
    [{ internal: 'nonuniform List<vector> 400000000{(1 2 3)}' }, {}, 3, /mesh needs 2/],
    [{ internal: 'nonuniform List<scalar> 2(1 2)' }, {}, 3, /List<vector>/],
    [{ internal: 'nonuniform List<vector> 2(\n(1 2 3)\n(1 nan 3))' }, {}, 5, /finite/],
    [{ internal: 'uniform 0' }, {}, 3, /3 numbers/],
    [{ internal: 'unifrom (0 0 0)' }, {}, 3, /Did you mean "uniform"/],
    [{ boundary: 'open { type a; }\nwals { type b; }' }, {}, 6, /"walls" has no entry/],
    [{}, { type: 'scalar' }, 1, /volScalarField/],
    [{}, { dimensions: [0, 2, -2] }, 2, /Wrong dimensions/],
  ])('refuses %j %j', async (parts, expected, line, message) => {
    const refusal = await refusalOf(() => velocity(parts, expected));
    expect(refusal).toMatchObject({ file: '0/U', line, text: expect.stringMatching(message) });
  });
});

test.each([
  ['uniform 1', 'scalar'],
  ['uniform (1 2 3)', 'vector'],
  ['nonuniform List<symmTensor> 2{(1 2 3 4 5 6)}', 'symmTensor'],
])('without a header, %s is a %s', async (internal, type) => {
  const f = `dimensions []; internalField ${internal}; boundaryField { ".*" { type any; } }`;
  expect((await readField(new MemoryFiles({ f }), 'f', mesh)).type).toBe(type);
});

test.each([
  ['".*" { type a; }', 'cyclic'],
  ['walls { type a; }', 'cyclic'],
  ['walls { type a; } ".*let" { type fixedJump; }', 'fixedJump'],
])('on a cyclic patch, %s gives %s', (text, type) => {
  const patches = mesh.patches.map((patch) =>
    patch.size === 1 ? { ...patch, type: 'cyclic' } : patch,
  );
  expect(resolvePatches(parseDictionary(text), patches)[0].word('type')).toBe(type);
});

describe('writing', () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const values = (length) =>
    fc
      .array(finite, { minLength: length, maxLength: length })
      .map((list) => Float64Array.from(list));
  const scalars = (internal, rest = {}) => ({
    type: 'scalar',
    location: 'vol',
    dimensions,
    internal,
    patches: [],
    ...rest,
  });

  test.each(FORMATS)('a field reads back exactly, %j', async (format) => {
    const fields = fc
      .constantFrom(...Object.keys(COMPONENTS))
      .chain((type) =>
        fc.tuple(fc.constant(type), values(2 * COMPONENTS[type]), values(4 * COMPONENTS[type])),
      );
    const property = fc.asyncProperty(fields, async ([type, internal, value]) => {
      const patches = mesh.patches.map(({ name }) => ({
        name,
        entries: { type: 'calculated' },
        value,
      }));
      const file = fieldFile('1/f', scalars(internal, { type, patches }), format);
      const field = await readField(filesOf([file]), '1/f', mesh);
      expect(field).toMatchObject({ type, location: 'vol', dimensions, internal });
      expect(readValues(field.patches[2].get('value'), type, 4)).toEqual(value);
    });
    await fc.assert(property, { ...SEEDED, numRuns: 40 });
  });

  test.each(FORMATS)('a field of several pieces reads back, %j', async (format) => {
    const internal = Float64Array.from({ length: 150_000 }, (_, index) => Math.sin(index));
    const file = fieldFile('1/phi', scalars(internal, { location: 'surface' }), format);
    const faces = { cellCount: 0, neighbour: new Int32Array(internal.length), patches: [] };
    const field = await readField(filesOf([file]), '1/phi', faces);
    expect(Buffer.from(field.internal.buffer).equals(Buffer.from(internal.buffer))).toBe(true);
  });

  test('precision applies unless the field is exact', () => {
    const internal = Float64Array.of(1 / 3, 2);
    expect(textOf(fieldFile('1/p', scalars(internal)))).toContain('\n0.333333\n2\n');
    expect(textOf(fieldFile('1/p', scalars(internal, { exact: true })))).toContain(`\n${1 / 3}\n`);
  });

  test.each([
    [NaN, 1],
    [Infinity, Infinity],
  ])('%d is never written', (...internal) => {
    for (const format of FORMATS) {
      expect(() => fieldFile('1/p', scalars(Float64Array.from(internal)), format)).toThrow(
        RangeError,
      );
    }
  });

  test.each(FORMATS)("a patch's own entries are carried over, %j", async (format) => {
    const entries = `type mixed; table 2((0 (1 0 0)) (1 (2 0 0))); "a.*" { b "c \\" d"; }
      code #{ 1;\n2 #}; refValue nonuniform List<scalar> 2(0.123456789 2); value uniform (0 0 0);`;
    const { patches } = await velocity({ boundary: `".*" { ${entries} }` });
    const written = mesh.patches.map(({ name }, index) => ({ name, original: patches[index] }));
    const file = fieldFile('1/p', scalars(new Float64Array(2), { patches: written }), {
      ...format,
      precision: 3,
    });
    const [inlet] = (await readField(filesOf([file]), '1/p', mesh)).patches;
    expect(flat(inlet)).toBe(flat(patches[0]));
    expect([...readValues(inlet.get('refValue'), 'scalar', 2)]).toEqual([0.123456789, 2]);
  });

  test('any name stays a name', async () => {
    const property = fc.asyncProperty(fc.string({ minLength: 1 }), async (name) => {
      fc.pre(!name.startsWith('"'));
      const file = dictionaryFile('d', new Map([[name, { a: 1 }]]));
      const dictionary = await readDictionary(filesOf([file]), 'd');
      expect(dictionary.entries).toHaveLength(1);
      expect(dictionary.dictionary(name).number('a')).toBe(1);
    });
    await fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });

  test('a dictionary reads back', async () => {
    const word = fc.stringMatching(/^[a-h][a-zA-Z0-9_.]{0,8}$/);
    const text = fc.stringMatching(/^[^\\\r]{0,20}$/).map(quote);
    const { content } = fc.letrec((tie) => ({
      item: fc.oneof({ maxDepth: 3 }, finite, word, text, fc.array(tie('item'), { maxLength: 4 })),
      content: fc.dictionary(word, fc.oneof({ maxDepth: 3 }, tie('item'), tie('content')), {
        maxKeys: 5,
      }),
    }));
    const plain = (token) => {
      if (token.kind === 'list') return token.items.map(plain);
      if (token.kind === 'string') return quote(token.text);
      if (token.kind !== 'dictionary') return token.value ?? token.text;
      return Object.fromEntries(
        token.entries.map((entry) => [entry.keyword, plain(entry.tokens[0])]),
      );
    };
    const property = fc.asyncProperty(content, async (written) => {
      const { entries } = await readDictionary(filesOf([dictionaryFile('d', written)]), 'd');
      expect(plain({ kind: 'dictionary', entries })).toEqual(written);
    });
    await fc.assert(property, SEEDED);
  });
});

describe('an expression in a dictionary', () => {
  const inlet = (entries) => parseDictionary(`peak 3;\ninlet {\n${entries}\n}`).dictionary('inlet');
  const samples = { positions: Float64Array.of(0, 2, 0), time: 0 };

  test.each(['("a = $peak" "b = a*y")', '"a = $peak; b = a*y;"'])(
    'has variables %s',
    (variables) => {
      const expression = readExpression(
        inlet(`variables ${variables};\ne #{ b + $..peak #};`),
        'e',
      );
      expect([...expression.evaluate(samples)]).toEqual([9]);
    },
  );

  test.each([
    ['e "1 + * 2";', 'inlet/e', /Column 5/],
    ['e "1/x";', 'inlet/e', /Infinity at \(0 2 0\)/],
    ['variables "a = sinn(1)"; e "a";', 'inlet/variables', /Did you mean "sin"/],
  ])('refuses %s', async (entries, entry, message) => {
    const refusal = await refusalOf(() => readExpression(inlet(entries), 'e').evaluate(samples));
    expect(refusal).toMatchObject({ line: 3, entry, text: expect.stringMatching(message) });
  });
});
