import { describe, expect, it } from 'vitest';
import { MemoryFiles } from '../../../src/foam/memory-files.ts';
import { computeGeometry } from '../../../src/mesh/geometry.ts';
import { cross, dot, vectorAt } from '../../../src/mesh/vector.ts';
import { vtkFiles } from '../../../src/run/outputs/vtk-series.ts';
import * as meshes from '../../support/meshes.ts';
import { bytesOf, exactField, near, texts } from './support.ts';

/** The outward faces of VTK's cell types, from its file format's documentation. */
const vtkFaces = {
  10: ['013', '123', '203', '021'],
  12: ['0473', '1265', '0154', '3762', '0321', '4567'],
  13: ['012', '354', '0341', '1452', '2530'],
};

async function gridOf(mesh, fields) {
  const [file] = await vtkFiles(new MemoryFiles({}), mesh, { time: 0.5, name: '0.5' }, fields);
  const bytes = Uint8Array.from(bytesOf(file));
  const text = Buffer.from(bytes).toString('latin1');
  const start = text.indexOf('_', text.indexOf('<AppendedData')) + 1;
  const arrays = {};
  const declarations = text
    .slice(0, start)
    .matchAll(/type="(\w+)" Name="([^"]*)".*offset="(\d+)"/g);
  for (const [, type, name, offset] of declarations) {
    const at = start + Number(offset);
    const size = Number(new DataView(bytes.buffer).getBigUint64(at, true));
    const Values = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array }[type];
    arrays[name] = [...new Values(bytes.buffer.slice(at + 8, at + 8 + size))];
  }
  return arrays;
}

function facesOf(grid, cell) {
  const points = grid.connectivity.slice(grid.offsets[cell - 1] ?? 0, grid.offsets[cell]);
  const standard = vtkFaces[grid.types[cell]];
  if (standard) return standard.map((face) => [...face].map((corner) => points[corner]));
  const start = Math.max(0, ...grid.faceoffsets.slice(0, cell));
  const stream = grid.faces.slice(start, grid.faceoffsets[cell]);
  return Array.from({ length: stream.shift() }, () => stream.splice(0, stream.shift()));
}

function volumeOf(grid, cell) {
  let volume = 0;
  for (const face of facesOf(grid, cell)) {
    const [first, ...rest] = face.map((point) => vectorAt(grid.Points, point));
    for (let i = 1; i < rest.length; i++) volume += dot(first, cross(rest[i - 1], rest[i])) / 6;
  }
  return volume;
}

describe('VTK files', () => {
  it.each([
    ['hexahedra', 12, meshes.perturbedQuads(3)],
    ['prisms', 13, meshes.prisms(2)],
    ['tetrahedra', 10, meshes.tetrahedra(2)],
    ['polyhedra', 42, meshes.polyhedra(2)],
  ])('hold %s the right way out, with their values', async (_, type, mesh) => {
    const field = exactField(mesh, (x, y, z) => [x, y, z], 'U');
    const grid = await gridOf(mesh, [field]);
    expect(grid.types).toContain(type);
    const volumes = grid.types.map((_, cell) => volumeOf(grid, cell));
    expect(volumes).toEqual(near([...computeGeometry(mesh).cellVolumes]));
    expect(grid.U).toEqual([...field.cells]);
    expect(grid.TimeValue).toEqual([0.5]);
  });

  it('keep a name as text', async () => {
    const mesh = meshes.uniformQuads(1);
    const grid = await gridOf(mesh, [exactField(mesh, () => 7, '"/><a&')]);
    expect(grid['&#34;/&#62;&#60;a&#38;']).toEqual([7]);
  });

  it('carry the series on from the grids of earlier runs', async () => {
    const stored = ['10.vtu', '2.vtu', '1e-05.vtu', '11.vtu', '12.vtu', 'mine.vtu', 'case.pvd'];
    const files = new MemoryFiles(stored.map((name) => [`VTK/${name}`, '']));
    const [, series] = await vtkFiles(files, meshes.uniformQuads(1), { time: 11, name: '11' }, []);
    const listed = texts([series])['VTK/case.pvd'].matchAll(/timestep="(.*)" file="\1.vtu"/g);
    expect([...listed].map(([, time]) => time)).toEqual(['1e-05', '2', '10', '11']);
  });
});
