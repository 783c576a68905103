import type { GmshReader } from './gmsh-reader.ts';

/** The elements of one dimension. */
export class Elements {
  readonly starts = [0];
  readonly corners: number[] = [];
  /** The members of each physical group, and where they stand in the file. */
  readonly groups = new Map<number, { elements: number[]; offsets: number[] }>();
  hasCurved = false;

  get count(): number {
    return this.starts.length - 1;
  }

  cornersOf(element: number): number[] {
    return this.corners.slice(this.starts[element], this.starts[element + 1]);
  }

  /** Format 2 repeats an element for each of its groups. */
  add(corners: readonly number[], groups: readonly number[], offset: number): void {
    const last = this.corners.length - corners.length;
    const isRepeat =
      last === this.starts.at(-2) && corners.every((point, i) => point === this.corners[last + i]);
    if (!isRepeat) this.starts.push(this.corners.push(...corners));
    for (const tag of groups) {
      const group = this.groups.get(tag) ?? { elements: [], offsets: [] };
      group.elements.push(this.count - 1);
      group.offsets.push(offset);
      this.groups.set(tag, group);
    }
  }
}

interface ElementType {
  readonly dimension: number;
  readonly corners: number;
  readonly nodes: number;
}

/** For each shape, its type numbers and their numbers of nodes. The corners always come first. */
const shapes = [
  { dimension: 0, corners: 1, nodes: { 15: 1 } },
  { dimension: 1, corners: 2, nodes: { 1: 2, 8: 3, 26: 4 } },
  { dimension: 2, corners: 3, nodes: { 2: 3, 9: 6, 20: 9, 21: 10 } },
  { dimension: 2, corners: 4, nodes: { 3: 4, 10: 9, 16: 8, 36: 16 } },
  { dimension: 3, corners: 4, nodes: { 4: 4, 11: 10, 29: 20 } },
  { dimension: 3, corners: 5, nodes: { 7: 5, 14: 14, 19: 13 } },
  { dimension: 3, corners: 6, nodes: { 6: 6, 13: 18, 18: 15 } },
  { dimension: 3, corners: 8, nodes: { 5: 8, 12: 27, 17: 20, 92: 64 } },
];

const elementTypes = new Map<number, ElementType>(
  shapes.flatMap((shape) =>
    Object.entries(shape.nodes).map(([type, nodes]) => [Number(type), { ...shape, nodes }]),
  ),
);

/** The sections of a Gmsh file that describe a mesh. */
export class GmshFile {
  readonly coordinates: number[] = [];
  /** By dimension. */
  readonly elements = [0, 1, 2, 3].map(() => new Elements());
  readonly groupNames = [0, 1, 2, 3].map(() => new Map<number, string>());
  private readonly groupsOfEntity = [0, 1, 2, 3].map(() => new Map<number, number[]>());
  /** Sparse where the tags are. */
  private readonly pointOfTag: (number | undefined)[] = [];

  constructor(private readonly reader: GmshReader) {
    this.endSection('MeshFormat');
    for (let line = reader.line(); line !== undefined; line = reader.line()) {
      if (line.startsWith('$')) this.readSection(line.slice(1));
    }
  }

  private readSection(name: string): void {
    const { reader } = this;
    const isOlder = reader.version === 2;
    switch (name) {
      case 'PhysicalNames':
        this.readNames();
        break;
      case 'Entities':
        this.readEntities();
        break;
      case 'Nodes':
        if (isOlder) this.readNodeList();
        else this.readBlocks((dimension) => this.readNodeBlock(dimension));
        break;
      case 'Elements':
        if (isOlder) this.readElementList();
        else this.readBlocks((dimension, entity) => this.readElementBlock(dimension, entity));
        break;
      case 'PartitionedEntities':
      case 'ParametricNodes':
        throw reader.error(`$${name} is not supported. Save the mesh whole and plain.`);
      default:
        return this.skipSection(name);
    }
    this.endSection(name);
  }

  private endSection(name: string): void {
    if (this.reader.line() === `$End${name}`) return;
    throw this.reader.error(`Expected $End${name}. Is a count wrong, or the file cut short?`);
  }

  private skipSection(name: string): void {
    const { reader } = this;
    const start = reader.scanner.offset;
    for (let line = reader.line(); line !== `$End${name}`; line = reader.line()) {
      if (line === undefined) throw reader.error('This section never ends.', start);
    }
  }

  private readNames(): void {
    const { reader } = this;
    for (let left = reader.scanner.label(); left > 0; left--) {
      const match = /^([0-3])\s+(\d+)\s+"(.*)"$/.exec(reader.line() ?? '');
      if (match === null) throw reader.error('Expected a dimension, a tag and a "name".');
      this.groupNames[Number(match[1])].set(Number(match[2]), match[3]);
    }
  }

  private readEntities(): void {
    const { reader } = this;
    reader.startData();
    const counts = this.groupsOfEntity.map(() => reader.size());
    counts.forEach((count, dimension) => {
      for (let left = count; left > 0; left--) {
        const entity = reader.integer();
        for (let bound = dimension === 0 ? 3 : 6; bound > 0; bound--) reader.real();
        this.groupsOfEntity[dimension].set(entity, this.readTags(reader.size()).map(Math.abs));
        if (dimension > 0) this.readTags(reader.size());
      }
    });
  }

  private readTags(count: number): number[] {
    const tags: number[] = [];
    while (tags.length < count) tags.push(this.reader.integer());
    return tags;
  }

  private readBlocks(readBlock: (dimension: number, entity: number) => void): void {
    const { reader } = this;
    reader.startData();
    const [blockCount] = [0, 1, 2, 3].map(() => reader.size());
    for (let block = 0; block < blockCount; block++) {
      const dimension = reader.integer();
      if (dimension < 0 || dimension > 3) throw reader.error('Expected a dimension from 0 to 3.');
      readBlock(dimension, reader.integer());
    }
  }

  private readNodeTag(point: number): void {
    const tag = this.reader.size();
    if (this.pointOfTag[tag] !== undefined) throw this.reader.error(`Node ${tag} is given twice.`);
    this.pointOfTag[tag] = point;
  }

  private readPosition(): void {
    this.coordinates.push(this.reader.real(), this.reader.real(), this.reader.real());
  }

  private readNodeList(): void {
    const count = this.reader.scanner.label();
    this.reader.startData();
    for (let node = 0; node < count; node++) {
      this.readNodeTag(this.coordinates.length / 3);
      this.readPosition();
    }
  }

  private readNodeBlock(dimension: number): void {
    const { reader } = this;
    const parameters = reader.integer() === 0 ? 0 : dimension;
    const count = reader.size();
    for (let node = 0; node < count; node++) this.readNodeTag(this.coordinates.length / 3 + node);
    for (let node = 0; node < count; node++) {
      this.readPosition();
      for (let parameter = 0; parameter < parameters; parameter++) reader.real();
    }
  }

  /** As text, each element states its type and number of tags; as bytes, each run of them does. */
  private readElementList(): void {
    const { reader } = this;
    let left = reader.scanner.label();
    reader.startData();
    while (left > 0) {
      if (!reader.isBinary) reader.size();
      const type = this.readElementType();
      const count = reader.isBinary ? reader.size() : 1;
      const tagCount = reader.size();
      for (let element = 0; element < count; element++) {
        if (reader.isBinary) reader.size();
        const [group] = this.readTags(tagCount);
        this.readElement(type, group ? [Math.abs(group)] : []);
      }
      left -= count;
    }
  }

  private readElementBlock(dimension: number, entity: number): void {
    const type = this.readElementType();
    const groups = this.groupsOfEntity[dimension].get(entity) ?? [];
    for (let left = this.reader.size(); left > 0; left--) {
      this.reader.size();
      this.readElement(type, groups);
    }
  }

  private readElementType(): ElementType {
    const number = this.reader.integer();
    const type = elementTypes.get(number);
    if (type !== undefined) return type;
    throw this.reader.error(`Element type ${number} is not supported. Make a first-order mesh.`);
  }

  private readElement(type: ElementType, groups: readonly number[]): void {
    const { reader } = this;
    const corners: number[] = [];
    for (let node = 0; node < type.nodes; node++) {
      const tag = reader.size();
      const point = this.pointOfTag[tag];
      if (point === undefined) throw reader.error(`There is no node ${tag}.`);
      if (node < type.corners) corners.push(point);
    }
    this.elements[type.dimension].add(corners, groups, reader.scanner.offset);
    this.elements[type.dimension].hasCurved ||= type.nodes > type.corners;
  }
}
