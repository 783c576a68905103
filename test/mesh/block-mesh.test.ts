import { describe, expect, it } from 'vitest';
import { parseDictionary } from '../../src/foam/read-dictionary.ts';
import { blockMesh, countBlockMeshCells } from '../../src/mesh/block/block-mesh.ts';
import { checkMesh } from '../../src/mesh/check.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { distance, length, vectorAt } from '../../src/mesh/vector.ts';
import { pointsOfFace } from '../support/meshes.ts';

const cube = '(0 0 0) (1 0 0) (1 1 0) (0 1 0) (0 0 1) (1 0 1) (1 1 1) (0 1 1)';
const twoCubes = `${cube} (2 0 0) (2 1 0) (2 0 1) (2 1 1)`;
const hex = (cells, grading = '1 1 1', corners = '0 1 2 3 4 5 6 7') =>
  `hex (${corners}) (${cells}) simpleGrading (${grading})`;

/** Vertices are on line 1, blocks on line 2, and the rest on line 3. */
function dictionaryOf({ vertices = cube, blocks = hex('2 2 2'), rest = '' }) {
  const walls = 'defaultPatch { name walls; type wall; }';
  return parseDictionary(`vertices (${vertices});\nblocks (${blocks});\n${rest}\n${walls}`, 'dict');
}

function meshOf(parts) {
  const mesh = blockMesh(dictionaryOf(parts));
  const geometry = computeGeometry(mesh);
  checkMesh(mesh, geometry);
  return { ...mesh, ...geometry, volume: geometry.cellVolumes.reduce((sum, value) => sum + value) };
}

const firstPoints = ({ points }, count) =>
  Array.from({ length: count }, (_, i) => vectorAt(points, i));
const near = (values) =>
  values.map((value) => (value.map ? near(value) : expect.closeTo(value, 9)));
const sizes = ({ patches }) => Object.fromEntries(patches.map(({ name, size }) => [name, size]));

describe('numbering', () => {
  it("runs along a block's own directions, block after block", () => {
    const turned = hex('2 1 1', '1 1 1', '8 9 2 1 10 11 6 5');
    const mesh = meshOf({ vertices: twoCubes, blocks: `${hex('2 2 1')} ${turned}` });
    const centres = [0, 1, 2, 3, 4, 5].map((cell) => vectorAt(mesh.cellCentres, cell).slice(0, 2));
    expect(centres.flat()).toEqual(near([1, 1, 3, 1, 1, 3, 3, 3, 6, 1, 6, 3].map((x) => x / 4)));
    expect(mesh.neighbour).toEqual(Int32Array.of(1, 2, 3, 4, 3, 5, 5));
    expect(mesh.points.length).toBe(3 * 24);
  });

  it("orders a patch's faces as OpenFOAM does, however its vertices are listed", () => {
    const rest = 'boundary (sides { type wall; faces ((7 3 0 4) (0 1 5 4) (0 4)); });';
    const { owner, patches } = meshOf({ rest });
    const owners = owner.subarray(patches[0].start, patches[1].start);
    expect([...owners]).toEqual([0, 2, 4, 6, 0, 4, 1, 5, 0, 2, 1, 3]);
  });
});

describe('grading', () => {
  it.each([
    ['4', 3, [0, 1 / 7, 3 / 7, 1]],
    ['-4', 3, [0, 4 / 7, 6 / 7, 1]],
    ['((20 50 3) (80 50 1))', 4, [0, 0.05, 0.2, 0.6, 1]],
    ['((1 1 1) (1 1 1))', 3, [0, 0.5, 0.75, 1]],
    ['((1 1 2) (1 1 2) (2 1 2))', 2, [0, 0.5, 1]],
  ])('%s over %i cells', (grading, count, expected) => {
    const mesh = meshOf({ blocks: hex(`${count} 1 1`, `${grading} 1 1`) });
    expect(firstPoints(mesh, count + 1).map(([x]) => x)).toEqual(near(expected));
  });

  it('gives each edge its own with edgeGrading', () => {
    const blocks = 'hex (0 1 2 3 4 5 6 7) (2 1 1) edgeGrading (1 3 4 9 1 1 1 1 1 1 1 1)';
    const { points } = meshOf({ blocks });
    expect([1, 4, 10, 7].map((point) => points[3 * point])).toEqual(near([0.5, 0.25, 0.2, 0.1]));
  });
});

it('places inner points as OpenFOAM v1912 does, with unlike gradings and a curved edge', () => {
  const { points } = meshOf({
    vertices: '(0 0 0) (1 0 0) (1.2 1 0) (0 1.1 0) (0 0 1) (1 0 1) (1 1 1.3) (0 1 1)',
    blocks: hex('7 5 4', '1 2 3 4 0.5 0.2 1 7 2 3 ((1 2 3) (3 1 0.2)) 1').replace('simple', 'edge'),
    rest: 'edges (arc 6 2 (1.3 1.1 0.6));',
  });
  expect(vectorAt(points, 124)).toEqual(near([0.564430987532, 0.672935838749, 0.339351453732]));
  expect(vectorAt(points, 182)).toEqual(near([0.98496752832, 0.879063185429, 0.450620659549]));
});

describe('curved edges', () => {
  const radius = Math.SQRT1_2;
  it.each([
    `arc 0 1 (0.5 ${0.5 - radius} 0)`,
    `arc 1 0 (0.5 ${0.5 - radius} 0)`,
    'arc 0 1 origin (0.5 0.5 0)',
    `arc 0 1 origin ${radius / 1.3} (0.5 1.2 0)`,
    'arc 0 1 90 (0 0 2)',
    'arc 1 0 -90 (0 0 1)',
    `arc 0 1 (${0.5 + radius} 0.5 0)`,
  ])('%s is a quarter circle, graded by angle', (edge) => {
    const mesh = meshOf({ blocks: hex('2 2 1', '2 1 1'), rest: `edges (${edge});` });
    const angle = -0.75 * Math.PI + Math.PI / 6;
    const expected = [0.5 + radius * Math.cos(angle), 0.5 + radius * Math.sin(angle), 0];
    expect(vectorAt(mesh.points, 1)).toEqual(near(expected));
  });

  it.each([
    ['polyLine', -0.1, -0.2],
    ['spline', -0.125, -0.2],
    ['BSpline', -0.275 / 3, -0.4 / 3],
    ['bezier', -0.075, -0.1],
  ])('%s follows its formula', (type, quarter, half) => {
    const mesh = meshOf({ blocks: hex('4 2 1'), rest: `edges (${type} 0 1 ((0.5 -0.2 0)));` });
    expect(firstPoints(mesh, 5).map(([, y]) => y)).toEqual(near([0, quarter, half, quarter, 0]));
  });

  it('projects vertices, edges and faces onto a sphere', () => {
    const edges = '01 12 23 30 45 56 67 74 04 15 26 37'.replace(
      /(\d)(\d)/g,
      'project $1 $2 (ball)',
    );
    const faces = [0, 1, 2, 3, 4, 5].map((side) => `project (0 ${side}) ball`).join(' ');
    const mesh = meshOf({
      vertices: cube.replace(/\(.*?\)/g, 'project $& (ball)'),
      blocks: hex('6 6 6'),
      rest: `geometry { ball { type sphere; centre (0.5 0.5 0.5); radius 2; } }
        edges (${edges}); faces (${faces});`,
    });
    for (const point of mesh.facePoints.subarray(mesh.faceStarts[mesh.neighbour.length])) {
      expect(distance(vectorAt(mesh.points, point), [0.5, 0.5, 0.5])).toBeCloseTo(2, 12);
    }
  });

  it('projects a vertex to where a cylinder meets a plane', () => {
    const rest = `geometry {
      pipe { type searchableCylinder; point1 (0 0 0); point2 (0 0 1); radius 2; }
      cut { type plane; pointAndNormalDict { point (0 1 0); normal (0 1 0); } } }`;
    const mesh = meshOf({ vertices: cube.replace('(1 1 0)', 'project (1 1 0) (pipe cut)'), rest });
    expect(vectorAt(mesh.points, 8)).toEqual(near([Math.sqrt(3), 1, 0]));
  });
});

describe('collapsed blocks', () => {
  it.each([
    ['0 1 2 0 4 5 6 4', 1 / 2],
    ['0 1 2 3 4 4 4 4', 1 / 3],
    ['0 1 3 3 4 4 4 4', 1 / 6],
  ])('(%s) has its volume, and no face without area', (corners, volume) => {
    expect(meshOf({ blocks: hex('3 4 2', '2 1 1', corners) }).volume).toBeCloseTo(volume, 12);
  });

  it.each(['0 1 2 3 0 1 6 7', '0 1 2 3 4 5 6 7'])('makes a wedge of (%s)', (corners) => {
    const vertices = '(0 0 0) (1 0 0) (1 1 -.04) (0 1 -.04) (0 0 0) (1 0 0) (1 1 .04) (0 1 .04)';
    const rest = `boundary (axis { type empty; faces ((0 2)); }
      back { type wedge; faces ((0 4)); } front { type wedge; faces ((0 5)); });`;
    const mesh = meshOf({ vertices, blocks: hex('3 2 1', '1 1 1', corners), rest });
    expect(sizes(mesh)).toEqual({ axis: 0, back: 6, front: 6, walls: 7 });
    expect(pointsOfFace(mesh, 0)).toHaveLength(3);
  });

  it('joins sectors about an axis, and keeps the default patch of an unlisted axis', () => {
    const blocks = ['0 1 2 0 4 5 6 4', '0 2 3 0 4 6 7 4'].map((c) => hex('2 2 1', '1 1 1', c));
    const rest = 'patches (wall all ((0 1) (0 2) (0 4) (0 5) (1 1) (1 3) (1 4) (1 5)));';
    const mesh = meshOf({ blocks: blocks.join(' '), rest });
    expect(sizes(mesh)).toEqual({ all: 24, walls: 0 });
    expect(mesh.volume).toBeCloseTo(1, 12);
  });
});

describe('entries', () => {
  it.each([
    ['scale 0.1;', 1e-3],
    ['convertToMeters 2;', 8],
    ['scale (1 2 3); prescale 2;', 48],
    ['units [cm];', 1e-6],
  ])('%s', (rest, volume) => {
    expect(meshOf({ rest }).volume).toBeCloseTo(volume, 12);
  });

  it('takes names and zones', () => {
    const parts = {
      vertices: twoCubes.replace('(2 0 0)', 'name far (2 0 0)'),
      blocks: `${hex('1 1 1')} name plug hex (1 far 9 2 5 10 11 6) porous (2 1 1) simpleGrading (1 1 1)`,
      rest: 'boundary (outlet { type patch; inGroups (open); faces ((plug 1)); });',
    };
    const mesh = meshOf(parts);
    expect(mesh.cellZones).toEqual(new Map([['porous', Int32Array.of(1, 2)]]));
    expect(mesh.patches[0]).toMatchObject({ name: 'outlet', groups: ['open'], size: 1 });
    expect(vectorAt(mesh.faceCentres, mesh.patches[0].start)).toEqual(near([2, 0.5, 0.5]));
    expect(countBlockMeshCells(dictionaryOf(parts))).toBe(3);
  });

  it('splits a cyclic of the older syntax', () => {
    const mesh = meshOf({ rest: 'patches (cyclic ends ((0 4 7 3) (1 2 6 5)));' });
    expect(mesh.patches[1]).toMatchObject({ name: 'ends_half1', neighbourPatch: 'ends_half0' });
  });

  it('leaves a baffle between blocks with vertices of their own', () => {
    const vertices = `${twoCubes} (1 0 0) (1 1 0) (1 0 1) (1 1 1)`;
    const blocks = `${hex('1 1 1')} ${hex('1 1 1', '1 1 1', '12 8 9 13 14 10 11 15')}`;
    expect(meshOf({ vertices, blocks }).neighbour).toHaveLength(0);
  });

  it('keeps tiny cells apart far from the origin', () => {
    const vertices = cube.replace(/\((\d) /g, (_, x) => `(${1e4 + 1e-5 * x} `);
    const mesh = meshOf({ vertices, blocks: hex('10 2 2') });
    expect(length(vectorAt(mesh.faceAreas, 0))).toBeCloseTo(0.25, 9);
    expect(mesh.volume / 1e-5).toBeCloseTo(1, 5);
  });
});

describe('refusals', () => {
  const beside = (cells, grading?) => ({
    vertices: twoCubes,
    blocks: `${hex('2 4 2')} ${hex(cells, grading, '1 8 9 2 5 10 11 6')}`,
  });
  const patch = (faces) => ({ rest: `boundary (a { type wall; faces (${faces}); });` });

  it.each([
    [{ blocks: hex('2 2 2', '1 1 1', '4 5 6 7 0 1 2 3') }, /dict:2: .*inside out/],
    [{ blocks: hex('2 2 2', '1 1 1', '0 1 2 3 4 5 6 8') }, /dict:2: .*no vertex 8/],
    [{ blocks: hex('2 2 2', '1 1 1', '0 1 2 3 4 5 6') }, /dict:2: .*8 vertices/],
    [{ blocks: hex('2 0 2') }, /dict:2: .*at least 1/],
    [{ blocks: hex('2 2 2', '1 0 1') }, /dict:2: .*ratio cannot be 0/],
    [{ blocks: hex('2 2 2', '1 1') }, /dict:2: .*3 gradings/],
    [{ blocks: hex('9000 9000 9000') }, /dict:2: .*729000000000 cells/],
    [{ blocks: '' }, /dict:2: .*at least one block/],
    [{ blocks: `${hex('2 2 2')} ${hex('2 2 2')}` }, /dict:2: .*Block 1 overlaps/],
    [
      {
        vertices: twoCubes,
        blocks: `${hex('1 1 1', '1', '4 5 6 7 0 1 2 3')} ${hex('1 1 1', '1', '1 8 9 2 5 10 11 6')}`,
      },
      /dict:2: .*Block 0 is inside out/,
    ],
    [beside('2 3 2'), /dict:2: .*Blocks 0 and 1 share .* cells/],
    [beside('2 4 2', '1 9 1'), /dict:2: .*gradings on it differ/],
    [{ ...beside('2 4 2'), ...patch('(1 2 6 5)') }, /dict:3: .*between two blocks/],
    [patch('(0 1 6 7)'), /dict:3: .*\(0 1 6 7\) is not a face/],
    [patch('(0 1 1 0)'), /dict:3: .*is not a face/],
    [patch('(0 1 2 3) (3 2 1 0)'), /dict:3: .*already in the patch a/],
    [{ rest: 'edges (arc 0 1 (0.5 0 0));' }, /dict:3: .*in line/],
    [{ rest: 'edges (line 0 1 line 1 0);' }, /dict:3: .*given twice/],
    [{ rest: 'edges (spine 0 1 ());' }, /dict:3: .*Did you mean "spline"/],
    [{ rest: 'mergePatchPairs ((a b));' }, /dict:3: mergePatchPairs: .*not supported/],
    [{ rest: 'scale -1;' }, /dict:3: scale/],
    [
      { rest: 'geometry { s { type triSurfaceMesh; } } edges (project 0 1 (s));' },
      /dict:3: .*"triSurfaceMesh" is not supported/,
    ],
  ])('%#: names the line and the cause', (parts, message) => {
    expect(() => blockMesh(dictionaryOf(parts))).toThrow(message);
  });
});
