// Writes meshes in other programs' formats, from the published descriptions of those formats.
import { joinBytes } from '../../src/foam/memory-files.ts';
import { vectorAt } from '../../src/mesh/vector.ts';
import { pointsOfFace } from '../support/meshes.ts';

export const encode = (text) => new TextEncoder().encode(text);

/** Each block is one entity: `{ dimension, type, groups, elements }`. Node i has the tag 10 + 2 i. */
export function gmshFile(
  { nodes, blocks, names },
  { version, binary = false, littleEndian = true },
) {
  const typed = (setter, width) => (value) => {
    if (!binary) return encode(`${value} `);
    const view = new DataView(new ArrayBuffer(width));
    view[setter](0, setter === 'setBigUint64' ? BigInt(value) : value, littleEndian);
    return new Uint8Array(view.buffer);
  };
  const int = typed('setInt32', 4);
  const real = typed('setFloat64', 8);
  const size = version === 4.1 ? typed('setBigUint64', 8) : int;
  const row = (...values) => [values, encode(binary ? '' : '\n')];
  const section = (name, ...parts) => [encode(`$${name}\n`), parts, encode(`\n$End${name}\n`)];
  const tag = (node) => size(10 + 2 * node);
  const lines = (...texts) => encode(texts.map((text) => `${text}\n`).join(''));

  const entity = ({ dimension, groups }, index) =>
    row(
      int(index),
      Array(dimension ? 6 : 3).fill(real(0)),
      size(groups.length),
      groups.map(int),
      size(0),
    );
  const elementBlock = ({ dimension, type, elements }, index) => [
    row(int(dimension), int(index), int(type), size(elements.length)),
    elements.map((element) => row(size(1), element.map(tag))),
  ];
  const newer = () => [
    section(
      'Entities',
      row([0, 1, 2, 3].map((d) => size(blocks.filter(({ dimension }) => dimension === d).length))),
      blocks.map(entity),
    ),
    section(
      'Nodes',
      row([1, nodes.length, 10, 99].map(size)),
      row([3, 0, 0].map(int), size(nodes.length)),
      nodes.map((_, node) => row(tag(node))),
      nodes.map((position) => row(position.map(real))),
    ),
    section('Elements', row([blocks.length, 0, 0, 0].map(size)), blocks.map(elementBlock)),
  ];
  const listed = blocks.flatMap(({ type, groups, elements }) =>
    elements.flatMap((element) =>
      groups.map((group) =>
        row([...(binary ? [type, 1, 2, 1] : [1, type, 2]), group, 1].map(int), element.map(tag)),
      ),
    ),
  );
  const older = () => [
    section(
      'Nodes',
      lines(nodes.length),
      nodes.map((position, node) => row(tag(node), position.map(real))),
    ),
    section('Elements', lines(listed.length), listed),
  ];
  const parts = [
    section('MeshFormat', lines(`${version} ${Number(binary)} 8`), binary ? int(1) : []),
    section('PhysicalNames', lines(names.length, ...names)),
    version === 4.1 ? newer() : older(),
    section('Comments', lines('anything')),
  ];
  return joinBytes(parts.flat(Infinity));
}

/** A 3D mesh, with zones numbered from 10 so that their decimal and hexadecimal forms differ. */
export function fluentFile(mesh, kinds = {}) {
  const hex = (...values) => values.map((value) => value.toString(16)).join(' ');
  const range = (start, size) => Array.from({ length: size }, (_, index) => start + index);
  const faceLine = (face) => {
    const points = Array.from(pointsOfFace(mesh, face), (point) => point + 1).reverse();
    return hex(points.length, ...points, mesh.owner[face] + 1, (mesh.neighbour[face] ?? -1) + 1);
  };
  const zones = [{ name: 'inside', start: 0, size: mesh.neighbour.length }, ...mesh.patches];
  const pointCount = mesh.points.length / 3;
  return [
    '(0 "a comment :)")\n(2 3)',
    `(13 (0 1 ${hex(mesh.owner.length)} 0))`,
    `(10 (1 1 ${hex(pointCount)} 1 3)\n(`,
    ...range(0, pointCount).map((point) => vectorAt(mesh.points, point).join(' ')),
    `))\n(12 (2 1 ${hex(mesh.cellCount)} 1 7))\n(39 (2 fluid water 1)())`,
    ...zones.flatMap(({ name, start, size }, index) => [
      `(13 (${hex(10 + index, start + 1, start + size)} 2 0)(`,
      ...range(start, size).map(faceLine),
      `))\n(45 (${10 + index} ${kinds[name] ?? (index ? 'wall' : 'interior')} ${name})())`,
    ]),
  ].join('\n');
}
