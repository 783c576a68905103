import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/foam/errors.ts';
import { checkMesh } from '../../src/mesh/check.ts';
import { computeGeometry } from '../../src/mesh/geometry.ts';
import { importMesh } from '../../src/mesh/import/import-mesh.ts';
import { cubeMeshes, hexahedra, scaleMesh } from '../support/meshes.ts';
import { encode, fluentFile, gmshFile } from './mesh-files.ts';

function imported(content) {
  const { mesh, notes } = importMesh(
    'a.msh',
    typeof content === 'string' ? encode(content) : content,
  );
  const geometry = computeGeometry(mesh);
  checkMesh(mesh, geometry);
  const patches = mesh.patches.map(({ name, type, size }) => `${name} ${type} ${size}`);
  return { mesh, notes: notes.join('\n'), patches, volumes: [...geometry.cellVolumes] };
}

const near = (values) => values.map((value) => expect.closeTo(value, 12));
const triples = (text) => text.split(',').map((point) => point.trim().split(' ').map(Number));

/** A cube with a prism beside it, a pyramid on it, and an inside-out tetrahedron on that. */
const solid = {
  nodes: triples(
    '0 0 0, 1 0 0, 1 1 0, 0 1 0, 0 0 1, 1 0 1, 1 1 1, 0 1 1, 2 0 0, 2 0 1, 0 0 2, -1 0 1, 9 9 9',
  ),
  blocks: [
    { dimension: 2, type: 3, groups: [1], elements: [[0, 1, 2, 3]] },
    { dimension: 2, type: 2, groups: [1], elements: [[1, 8, 2]] },
    { dimension: 2, type: 3, groups: [5], elements: [[0, 3, 7, 4]] },
    { dimension: 2, type: 3, groups: [2], elements: [[4, 5, 6, 7]] },
    { dimension: 3, type: 5, groups: [1], elements: [[0, 1, 2, 3, 4, 5, 6, 7]] },
    { dimension: 3, type: 6, groups: [1, 2], elements: [[1, 8, 2, 5, 9, 6]] },
    { dimension: 3, type: 7, groups: [1], elements: [[4, 5, 6, 7, 10]] },
    { dimension: 3, type: 4, groups: [1], elements: [[4, 7, 10, 11]] },
  ],
  names: ['2 1 "wet floor"', '2 2 "lid"', '3 1 "fluid"', '3 2 "filter"'],
};

/** A clockwise square, and a triangle of second order. */
const flat = {
  nodes: triples('0 0 0, 1 0 0, 1 1 0, 0 1 0, 2 0 0, 1.5 0 0, 1.5 .5 0, 1 .5 0'),
  blocks: [
    { dimension: 1, type: 1, groups: [1], elements: [[0, 3]] },
    { dimension: 2, type: 3, groups: [1], elements: [[0, 3, 2, 1]] },
    { dimension: 2, type: 9, groups: [1], elements: [[1, 4, 2, 5, 6, 7]] },
  ],
  names: ['1 1 "inlet"'],
};

function expectRefusedWhereverCut(bytes, end) {
  for (let length = 0; length < end; length += 3) {
    expect(() => importMesh('a.msh', bytes.subarray(0, length))).toThrow(InputError);
  }
}

describe.each(
  [2.2, 4.1].flatMap((version) => [
    { version },
    { version, binary: true },
    { version, binary: true, littleEndian: false },
  ]),
)('Gmsh %j', (format) => {
  it('reads every shape, with patches and zones', () => {
    const { mesh, volumes, patches, notes } = imported(gmshFile(solid, format));
    expect(volumes).toEqual(near([1, 1 / 2, 1 / 3, 1 / 6]));
    expect(patches).toEqual(['wet_floor patch 2', 'patch1 patch 1', 'defaultFaces patch 11']);
    expect(mesh.cellZones.get('filter')).toEqual(Int32Array.of(1));
    expect(mesh.points).toHaveLength(3 * 12);
    expect(notes).toContain('of lid lie inside');
  });

  it('extrudes a 2D mesh by one metre', () => {
    const { volumes, patches, notes } = imported(gmshFile(flat, format));
    expect(volumes).toEqual(near([1, 1 / 2]));
    expect(patches).toEqual(['inlet patch 1', 'frontAndBack empty 4', 'defaultFaces patch 4']);
    expect(notes).toContain('higher-order');
  });

  it('refuses a file that is cut short', () => {
    const bytes = gmshFile(flat, format);
    expectRefusedWhereverCut(
      bytes,
      bytes.length - '\n$Comments\nanything\n\n$EndComments\n'.length,
    );
  });
});

describe('Gmsh refusals', () => {
  const changed = (index, change) => ({
    ...solid,
    blocks: solid.blocks.with(index, { ...solid.blocks[index], ...change }),
  });
  it.each([
    [changed(0, { elements: [[0, 1, 2, 30]] }), /a.msh:\d+: There is no node 70/],
    [changed(0, { elements: [[0, 1, 6, 7]] }), /a.msh:\d+: .*not a face of any cell/],
    [changed(0, { groups: [1, 2] }), /a.msh:\d+: .*both wet_floor and lid/],
    [changed(0, { type: 140 }), /a.msh:\d+: Element type 140/],
    [{ ...solid, blocks: [...solid.blocks, solid.blocks[4]] }, /Cell 4, near .* overlaps/],
    [{ ...solid, blocks: solid.blocks.slice(0, 4) }, /add a Physical Volume/],
    [{ ...flat, blocks: flat.blocks.slice(0, 1) }, /add a Physical Surface/],
  ])('%#: names the cause', (model, message) => {
    expect(() => imported(gmshFile(model, { version: 4.1 }))).toThrow(message);
  });

  it('names other versions and formats', () => {
    expect(() => imported('$MeshFormat\n4 0 8\n')).toThrow(/a.msh:2: Gmsh format 4 is not/);
    expect(() => imported(' \n')).toThrow('a.msh: The file is empty.');
    expect(() => imported('Point(1) = {0, 0, 0};')).toThrow(/Gmsh geometry/);
  });
});

describe('Fluent', () => {
  it.each(Object.entries(cubeMeshes))('reads %s in either handedness', (_, generate) => {
    const original = generate(3);
    for (const mirror of [1, -1]) {
      const { mesh, volumes } = imported(fluentFile(scaleMesh(original, [mirror, 1, 1])));
      expect(volumes).toEqual(near([...computeGeometry(original).cellVolumes]));
      expect(mesh.neighbour).toEqual(original.neighbour);
      expect(mesh.cellZones.get('water')).toHaveLength(original.cellCount);
    }
  });

  it('makes baffles, symmetry patches and cyclics', () => {
    const kinds = { inside: 'wall', top: 'symmetry', back: 'velocity-inlet', left: 'periodic' };
    const pairs = '(18 (1 4 b c)(d 11 10 14 e 12 f 13))';
    const { mesh, patches } = imported(fluentFile(hexahedra(2), kinds) + pairs);
    expect(patches).toEqual(
      expect.arrayContaining(['inside wall 24', 'top symmetry 4', 'back patch 4', 'left cyclic 4']),
    );
    expect(mesh.patches[2].neighbourPatch).toBe('left');
  });

  const plane = `(2 2) (10 (0 1 5 0)) (12 (0 1 2 0)) (13 (0 1 6 0))
    (10 (1 1 5 1 2) (0 0  3 0  3 3  0 3  4 0))
    (13 (2 1 1 2 2) (2 3 1 2))
    (13 (3 2 2 a 2) (4 1 1 0))
    (13 (4 3 6 3 2) (1 2 1 0  3 4 1 0  5 2 0 2  5 3 2 0))
    (45 (3 velocity-inlet inlet)())`;

  it('extrudes a 2D mesh by 2% of its diagonal', () => {
    const { volumes, patches } = imported(plane.replaceAll('\n', '\r\n'));
    expect(volumes).toEqual(near([0.9, 0.15]));
    expect(patches).toEqual(['inlet patch 1', 'wall-4 wall 4', 'frontAndBackPlanes empty 4']);
  });

  it('refuses a file that is cut short', () => {
    expectRefusedWhereverCut(encode(plane), plane.lastIndexOf(')\n'));
  });

  it.each([
    ['4 1 1 0', '4 9 1 0', /a.msh:4: .*missing node/],
    ['4 1 1 0', '4 1 3 0', /a.msh:4: .*missing cell/],
    ['4 1 1 0', '4 x 1 0', /a.msh:4: Expected a hexadecimal/],
    ['4 1 1 0', '4 5 1 0', /Cell 1 .* is open/],
    ['(10 (1 1', '(3010 (1 1', /a.msh:2: .*binary/],
    ['velocity-inlet', 'axis', /a.msh:4: .*axisymmetric/],
    ['(45', '(58', /a.msh:6: .*hanging nodes/],
  ])('refuses %s changed to %s', (from, to, message) => {
    expect(() => imported(plane.replace(from, to))).toThrow(message);
  });
});
