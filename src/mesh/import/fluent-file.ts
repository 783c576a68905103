import { CLOSE, END, NINE, OPEN, SPACE, ZERO, type Scanner } from '../../foam/scanner.ts';

const QUOTE = 34;

/** A run of nodes, faces or cells. Indices count from 0, and `end` is past the last. */
export interface Zone {
  readonly id: number;
  readonly start: number;
  readonly end: number;
  readonly type: number;
  readonly offset: number;
}

export interface NodeZone extends Zone {
  readonly coordinates: readonly number[];
}

/** `firstFace` is where its faces begin in the file's lists, which are in the order read. */
export interface FaceZone extends Zone {
  readonly firstFace: number;
}

export interface PeriodicPair {
  readonly zones: readonly [number, number];
  /** Indices of the faces in each zone, in matching order. */
  readonly faces: readonly [number[], number[]];
  readonly offset: number;
}

const unsupportedSections: Record<number, string> = {
  58: 'Cells refined with hanging nodes are not supported.',
  59: 'Faces refined with hanging nodes are not supported.',
  61: 'Non-conformal interfaces are not supported.',
};

/** The sections of an ASCII Fluent mesh or case file that describe the mesh. */
export class FluentFile {
  dimension = 3;
  readonly nodeZones: NodeZone[] = [];
  readonly cellZones: Zone[] = [];
  readonly faceZones: FaceZone[] = [];
  readonly periodicPairs: PeriodicPair[] = [];
  readonly zoneNames = new Map<number, { kind: string; name: string }>();
  /** How many nodes, cells and faces the file declares, by section number. */
  readonly totals = new Map<number, number>();
  readonly faceStarts = [0];
  readonly facePoints: number[] = [];
  readonly faceOffsets: number[] = [];
  /** The cell that a face's normal points into, and the one it leaves; -1 for none. */
  readonly cellsAhead: number[] = [];
  readonly cellsBehind: number[] = [];

  constructor(private readonly scanner: Scanner) {
    while (scanner.peek() !== END) {
      const start = scanner.offset;
      scanner.expect(OPEN);
      this.readSection(scanner.label());
      this.skipToClose(start);
    }
  }

  private readSection(section: number): void {
    const { scanner } = this;
    if (section > 2000 && section < 4000) {
      throw scanner.error('This Fluent file is binary. Write it with "Write Binary Files" off.');
    }
    if (section in unsupportedSections) throw scanner.error(unsupportedSections[section]);
    if (section === 2) this.setDimension(scanner.label());
    else if (section === 10 || section === 12 || section === 13) this.readZone(section);
    else if (section === 18) this.readPeriodicPair();
    else if (section === 39 || section === 45) this.readZoneName();
  }

  private setDimension(dimension: number): void {
    if (dimension !== 2 && dimension !== 3) throw this.scanner.error('Expected 2 or 3 dimensions.');
    this.dimension = dimension;
  }

  private readZone(section: number): void {
    const [id, first, last, type = 0, layout] = this.readHeader(3);
    if (id === 0) {
      this.totals.set(section, last);
      return;
    }
    if (first < 1 || last < first - 1) throw this.scanner.error('This range of indices is wrong.');
    const zone = { id, start: first - 1, end: last, type, offset: this.scanner.offset };
    if (section === 10) this.readNodes(zone, layout ?? this.dimension);
    else if (section === 12) this.cellZones.push(zone);
    else this.readFaces(zone, layout ?? 0);
  }

  private readNodes(zone: Zone, dimension: number): void {
    const { scanner } = this;
    const coordinates: number[] = [];
    this.setDimension(dimension);
    scanner.expect(OPEN);
    for (let node = zone.start; node < zone.end; node++) {
      coordinates.push(scanner.number(), scanner.number(), dimension === 3 ? scanner.number() : 0);
    }
    scanner.expect(CLOSE);
    this.nodeZones.push({ ...zone, coordinates });
  }

  /** `layout` is the number of nodes of every face, but 0 and 5 mean that each states its own. */
  private readFaces(zone: Zone, layout: number): void {
    const { scanner } = this;
    this.faceZones.push({ ...zone, firstFace: this.faceOffsets.length });
    scanner.expect(OPEN);
    for (let face = zone.start; face < zone.end; face++) {
      const count = layout === 0 || layout === 5 ? this.readIndex() : layout;
      if (this.dimension === 2 ? count !== 2 : count < 3) {
        throw scanner.error(`A face of a ${this.dimension}D mesh cannot have ${count} nodes.`);
      }
      for (let node = 0; node < count; node++) this.facePoints.push(this.readIndex() - 1);
      this.faceStarts.push(this.facePoints.length);
      this.cellsAhead.push(this.readIndex() - 1);
      this.cellsBehind.push(this.readIndex() - 1);
      this.faceOffsets.push(scanner.offset);
    }
    scanner.expect(CLOSE);
  }

  private readPeriodicPair(): void {
    const { scanner } = this;
    const [first, last, zone, shadow] = this.readHeader(4);
    const pair: PeriodicPair = { zones: [zone, shadow], faces: [[], []], offset: scanner.offset };
    scanner.expect(OPEN);
    for (let index = first; index <= last; index++) {
      for (const faces of pair.faces) faces.push(this.readIndex() - 1);
    }
    scanner.expect(CLOSE);
    this.periodicPairs.push(pair);
  }

  /** The one place where a zone's number is decimal. */
  private readZoneName(): void {
    const { scanner } = this;
    const start = scanner.offset;
    scanner.expect(OPEN);
    const id = scanner.label();
    this.zoneNames.set(id, { kind: this.readWord(), name: this.readWord() });
    this.skipToClose(start);
  }

  private readWord(): string {
    const { scanner } = this;
    scanner.peek();
    const { bytes, offset: start } = scanner;
    while (bytes[scanner.offset] > SPACE && bytes[scanner.offset] !== CLOSE) scanner.offset++;
    if (scanner.offset === start) throw scanner.unexpected("a zone's type and name");
    return scanner.text(start, scanner.offset);
  }

  private readHeader(least: number): number[] {
    const { scanner } = this;
    const values: number[] = [];
    scanner.expect(OPEN);
    while (values.length < least || scanner.peek() !== CLOSE) values.push(this.readIndex());
    scanner.expect(CLOSE);
    return values;
  }

  private readIndex(): number {
    const { scanner } = this;
    scanner.peek();
    const { bytes, offset: start } = scanner;
    let value = 0;
    let offset = start;
    for (; offset < bytes.length; offset++) {
      const byte = bytes[offset];
      const letter = (byte | 32) - 97;
      if (byte >= ZERO && byte <= NINE) value = 16 * value + byte - ZERO;
      else if (letter >= 0 && letter < 6) value = 16 * value + 10 + letter;
      else break;
    }
    if (offset === start || value > 0x7fffffff) throw scanner.unexpected('a hexadecimal number');
    scanner.offset = offset;
    return value;
  }

  /** Passes the bracket that closes the one at `start`. Brackets in quotes do not count. */
  private skipToClose(start: number): void {
    const { scanner } = this;
    const { bytes } = scanner;
    let isQuoted = false;
    for (let depth = 1; depth > 0; scanner.offset++) {
      if (scanner.offset >= bytes.length) {
        throw scanner.error('This section never ends. Was the file cut short?', start);
      }
      const byte = bytes[scanner.offset];
      if (byte === QUOTE) isQuoted = !isQuoted;
      else if (!isQuoted) depth += Number(byte === OPEN) - Number(byte === CLOSE);
    }
  }
}
