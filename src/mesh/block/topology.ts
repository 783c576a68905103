import type { Vector } from '../../foam/poly-mesh.ts';
import type { TokenReader } from '../../foam/token-reader.ts';
import { MeshBuilder } from '../builder.ts';
import { hexahedralCells, hexahedronSides } from '../cells.ts';
import { blockError, type HexBlock, type NamedList } from './read-blocks.ts';

/** How blocks meet. A block's side is numbered 6 times the block, plus 0 to 5. */
export class BlockTopology {
  /** A mesh with one cell for each block. */
  readonly outline: MeshBuilder;

  constructor(
    readonly vertices: NamedList<Vector>,
    readonly blocks: NamedList<HexBlock>,
  ) {
    const corners = Int32Array.from(blocks.items.flatMap((block) => block.vertices));
    this.outline = new MeshBuilder(hexahedralCells(corners), vertices.items.length);
  }

  refuseOverlap(): void {
    const { overlappingCell } = this.outline;
    if (overlappingCell !== undefined) {
      const text = `Block ${overlappingCell} overlaps another block or itself, or has no thickness.`;
      throw blockError(this.blocks.items[overlappingCell], text);
    }
  }

  /** The sides that have shrunk to a line or a point, as the axis of a wedge has. */
  collapsedSides(): number[] {
    const sides = Array.from({ length: 6 * this.blocks.items.length }, (_, side) => side);
    return sides.filter((side) => this.outline.isCollapsed(side));
  }

  /** Reads a face as its vertices, or as a block and a side of it. */
  readSide(reader: TokenReader): number {
    const items = reader.list();
    if (items.tokens.length === 2) {
      const block = this.blocks.readIndex(items);
      const side = items.integer();
      if (side < 0 || side > 5) throw items.error('The faces of a block are numbered from 0 to 5.');
      return 6 * block + side;
    }
    const listed: number[] = [];
    while (!items.done) listed.push(this.vertices.readIndex(items));
    const distinct = Int32Array.from(new Set(listed));
    const side = distinct.length < 3 ? this.findCollapsed(listed) : this.outline.findSide(distinct);
    if (side !== undefined) return side;
    throw reader.error(`(${listed.join(' ')}) is not a face of any block.`);
  }

  private findCollapsed(listed: readonly number[]): number | undefined {
    const key = (vertices: readonly number[]): string => [...new Set(vertices)].sort().join();
    return this.collapsedSides().find((side) => {
      const { vertices } = this.blocks.items[Math.floor(side / 6)];
      return key(hexahedronSides[side % 6].map((corner) => vertices[corner])) === key(listed);
    });
  }
}
