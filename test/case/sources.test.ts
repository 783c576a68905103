import { describe, expect, it } from 'vitest';
import { channel, expectNumbers, readChannel, refusalsOf, transient } from './channel.ts';

const withOption = (body, files, changes = transient) => ({
  ...changes,
  files: { 'constant/fvOptions': `one { ${body} }`, ...files },
});

async function sourceOf(body, files) {
  return (await readChannel(withOption(body, files))).problem.sources[0];
}

const diagonal = (x, y = x, z = x) => [x, 0, 0, 0, y, 0, 0, 0, z];
const push = 'type semiImplicitSource; volumeMode specific; sources { U ((1 0 0) 0); }';

describe('meanVelocityForce', () => {
  it.each([
    'type meanVelocityForce; selectionMode all; fields (U); Ubar (2 0 0);',
    'type meanVelocityForce; meanVelocityForceCoeffs { selectionMode all; Ubar (2 0 0); }',
    'type meanVelocityForce; cellZone all; Ubar (2 0 0);',
  ])('%s', async (body) => {
    const { problem, notes } = await readChannel(withOption(body));
    expect([problem.meanVelocity, problem.sources, notes]).toEqual([
      { velocity: [2, 0, 0] },
      [],
      [],
    ]);
  });
});

describe('a porous zone', () => {
  const zone = (body) =>
    `type explicitPorositySource; explicitPorositySourceCoeffs { cellZone core; ${body} }`;
  const darcy = (d, axes) =>
    zone(`type DarcyForchheimer; d ${d}; f (2 4 6); coordinateSystem { ${axes} }`);

  it('resists with nu d and half of f', async () => {
    const { linear, quadratic } = (await sourceOf(darcy('(2 4 8)', 'rotation none;'))).at(0);
    expectNumbers(linear, diagonal(1, 2, 4));
    expectNumbers(quadratic, diagonal(1, 2, 3));
  });

  it('takes a negative value as a multiple of the largest', async () => {
    const { linear } = (await sourceOf(darcy('(2 -10 -100)', 'e1 (1 0 0); e2 (0 1 0);'))).at(0);
    expectNumbers(linear, diagonal(1, 10, 100));
  });

  it.each([
    'origin (0 0 0); e1 (1 1 0); e2 (0 1 0);',
    'type cartesian; coordinateRotation { type axesRotation; e1 (1 1 0); e3 (0 0 1); }',
    'rotation { type axes; e2 (-1 1 0); e3 (0 0 2); }',
    'axis (0 0 1); direction (1 1 1);',
  ])('turns by 45 degrees with %s', async (axes) => {
    const { linear } = (await sourceOf(darcy('(6 2 8)', axes))).at(0);
    expectNumbers(linear, [2, 1, 0, 1, 2, 0, 0, 0, 4]);
  });

  it('takes fixed coefficients as they are', async () => {
    const body =
      'type fixedCoeff; alpha (1 2 3); beta (4 5 6); coordinateSystem { rotation none; }';
    const { linear, quadratic } = (await sourceOf(zone(body))).at(0);
    expectNumbers([...linear, ...quadratic], [diagonal(1, 2, 3), diagonal(4, 5, 6)]);
  });

  it('comes from porosityProperties for porousSimpleFoam alone', async () => {
    const text = `filter { type DarcyForchheimer; cellZone core; DarcyForchheimerCoeffs {
      d d [0 -2 0 0 0 0 0] (2 2 2); f (0 0 0); coordinateSystem { e1 (1 0 0); e2 (0 1 0); } } }`;
    const files = { 'constant/porosityProperties': text };
    const porous = await readChannel({ files, control: { application: 'porousSimpleFoam' } });
    expectNumbers(porous.problem.sources[0].at(0).linear, diagonal(1));
    const plain = await readChannel({ files });
    expect([plain.problem.sources, plain.notes]).toMatchObject([[], [{ kind: 'ignored' }]]);
  });
});

describe('semiImplicitSource', () => {
  it.each([
    'type vectorSemiImplicitSource; volumeMode specific; injectionRateSuSp { U ((1 0 0) -2); }',
    'type vectorSemiImplicitSource; volumeMode absolute; sources { U ((8 0 0) -16); }',
    'type semiImplicitSource; volumeMode specific; sources { U { explicit (1 0 0); implicit -2; } }',
    `type semiImplicitSource; volumeMode specific;
     sources { U { explicit table ((0 (0 0 0)) (2 (2 0 0))); implicit constant -2; } }`,
  ])('%s', async (body) => {
    const { acceleration, linear } = (await sourceOf(`select all; ${body}`)).at(1);
    expectNumbers([...acceleration, ...linear], [[1, 0, 0], diagonal(2)]);
  });

  it('acts only within its time window', async () => {
    const source = await sourceOf(`${push} select all; timeStart 1; duration 2;`);
    const pushes = [0.5, 2, 4].map((time) => source.at(time).acceleration?.[0] ?? 0);
    expect([source.varies, pushes]).toEqual(['withTime', [0, 1, 0]]);
  });

  it('is left out when inactive, and under icoFoam', async () => {
    expect(await sourceOf('type rotorDisk; active no;')).toBeUndefined();
    const ico = withOption(`${push} select all;`, {}, { control: { application: 'icoFoam' } });
    const { problem, notes } = await readChannel(ico);
    expect(problem.sources).toEqual([]);
    expect(notes).toContainEqual(expect.objectContaining({ file: 'constant/fvOptions' }));
  });
});

describe('the cells of a source', () => {
  const set = (name, action, rest = '') =>
    `{ name ${name}; type cellSet; action ${action}; ${rest} }`;
  const box = (from, to) => `source boxToCell; box (${from} 0 0) (${to} 2 1);`;
  const topoSet = (...steps) => ({ 'system/topoSetDict': `actions (${steps.join('\n')});` });
  const unsupported = set('far', 'new', 'source surfaceToCell;');

  it.each([
    ['selectionMode points; points ((3.5 1.5 0.5) (0.1 0.1 0.1));', {}, [0, 7]],
    ['selectionMode cellZone; cellZone "co.*";', {}, [0, 1, 2, 3, 4, 5, 6, 7]],
    ['selectionMode cellSet; cellSet a;', { 'constant/polyMesh/sets/a': '2(5 2)' }, [2, 5]],
    [
      'cellSet a;',
      topoSet(unsupported, set('a', 'new', box(0, 2)), set('a', 'invert')),
      [2, 3, 6, 7],
    ],
    [
      'cellSet a;',
      topoSet(
        set('a', 'new', box(0, 3)),
        set('a', 'subset', box(1, 4)),
        set('a', 'delete', box(2, 3)),
      ),
      [1, 5],
    ],
    [
      'cellZone plug;',
      topoSet(
        set('a', 'new', 'source sphereToCell; sourceInfo { centre (0.5 0.5 0.5); radius 0.1; }'),
        set('a', 'add', 'source labelToCell; value (6);'),
        '{ name plug; type cellZoneSet; action new; source setToCellZone; set a; }',
      ),
      [0, 6],
    ],
  ])('%s (%#)', async (selection, files, cells) => {
    expect([...(await sourceOf(`${push} ${selection}`, files)).cells]).toEqual(cells);
  });

  it('are refused when they rest on a part of topoSet that is not supported', async () => {
    const files = topoSet(unsupported, set('a', 'new', 'source cellToCell; set far;'));
    const refusals = await refusalsOf(channel(withOption(`${push} cellSet a;`, files)));
    expect(refusals).toMatchObject([{ file: 'system/topoSetDict', line: 1 }]);
  });
});
