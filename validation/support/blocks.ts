// blockMeshDict for plane meshes, one unit deep.
type Point = readonly [x: number, y: number];

export interface Plan {
  readonly points: readonly Point[];
  /** Corners run anticlockwise. A grading is a ratio, or OpenFOAM's list of sections. */
  readonly blocks: readonly {
    readonly corners: readonly number[];
    readonly cells: readonly [number, number];
    readonly grading?: readonly [number | string, number | string];
    readonly zone?: string;
  }[];
  /** An arc through one point, or a line through several. */
  readonly edges?: readonly (readonly [from: number, to: number, ...through: Point[]])[];
  /** By name: the type, and then each side by its two points. */
  readonly patches: Readonly<
    Record<string, readonly [type: string, ...sides: (readonly [number, number])[]]>
  >;
}

export function blockMeshText({ points, blocks, edges = [], patches }: Plan): string {
  const n = points.length;
  const at = ([x, y]: Point, z: number): string =>
    `(${+x.toPrecision(12)} ${+y.toPrecision(12)} ${z})`;
  const list = (keyword: string, items: readonly string[]): string =>
    `${keyword}\n(\n${items.map((item) => `    ${item}\n`).join('')});\n`;
  const curve = ([from, to, ...through]: (typeof edges)[number], z: number): string => {
    const ends = `${from + z * n} ${to + z * n}`;
    return through.length === 1
      ? `arc ${ends} ${at(through[0], z)}`
      : `polyLine ${ends} (${through.map((point) => at(point, z)).join(' ')})`;
  };
  const partners: Record<string, string> = { left: 'right', right: 'left' };
  const boundary = Object.entries(patches).map(([name, [type, ...sides]]) => {
    const faces = sides.map(([a, b]) => `(${a} ${b} ${b + n} ${a + n})`).join(' ');
    return `${name} { type ${type}; ${type === 'cyclic' ? `neighbourPatch ${partners[name]}; ` : ''}faces (${faces}); }`;
  });
  return [
    list(
      'vertices',
      [0, 1].flatMap((z) => points.map((point) => at(point, z))),
    ),
    list(
      'blocks',
      blocks.map(({ corners, cells, grading = [1, 1], zone }) => {
        const hex = `hex (${[...corners, ...corners.map((corner) => corner + n)].join(' ')})${zone ? ` ${zone}` : ''}`;
        return `${hex} (${cells.map(Math.round).join(' ')} 1) simpleGrading (${grading.join(' ')} 1)`;
      }),
    ),
    list(
      'edges',
      [0, 1].flatMap((z) => edges.map((edge) => curve(edge, z))),
    ),
    list('boundary', boundary),
    'defaultPatch { name frontAndBack; type empty; }\n',
  ].join('\n');
}

/** One stretch of a strip along x. */
export interface Section {
  readonly to: number;
  readonly cells: number;
  readonly grading?: number | string;
  readonly zone?: string;
  /** The patch below it, as "name type". */
  readonly floor?: string;
}

export interface Strip {
  readonly from?: number;
  readonly sections: readonly Section[];
  readonly y?: readonly [number, number];
  readonly cells: number;
  readonly grading?: number | string;
  /** Of `left`, `right`, `bottom` and `top`. */
  readonly types?: string;
}

export function strip({
  from = 0,
  sections,
  y = [0, 1],
  cells,
  grading = 1,
  types = 'wall wall wall wall',
}: Strip): Plan {
  const [left, right, bottom, top] = types.split(' ');
  const last = 2 * sections.length;
  const patches: Record<string, [string, ...[number, number][]]> = {
    left: [left, [0, 1]],
    right: [right, [last, last + 1]],
    top: [top],
  };
  sections.forEach(({ floor = `bottom ${bottom}` }, i) => {
    const [name, type] = floor.split(' ');
    (patches[name] ??= [type]).push([2 * i, 2 * i + 2]);
    patches.top.push([2 * i + 1, 2 * i + 3]);
  });
  return {
    points: [from, ...sections.map(({ to }) => to)].flatMap((x) =>
      y.map((height): Point => [x, height]),
    ),
    blocks: sections.map((section, i) => ({
      corners: [2 * i, 2 * i + 2, 2 * i + 3, 2 * i + 1],
      cells: [section.cells, cells],
      grading: [section.grading ?? 1, grading],
      zone: section.zone,
    })),
    patches,
  };
}

export function rectangle(
  [width, height]: Point,
  [nx, ny]: Point,
  types?: string,
  grading: number | string = 1,
): Plan {
  return strip({
    sections: [{ to: width, cells: nx, grading }],
    y: [0, height],
    cells: ny,
    grading,
    types,
  });
}

/** The middle cells are `ratio` times as long as those at both ends. */
export const toBothEnds = (ratio: number): string => `((0.5 0.5 ${ratio}) (0.5 0.5 ${1 / ratio}))`;

/** Where an axis starts, and then its stretches. */
export type Axis = readonly [
  from: number,
  ...stretches: (readonly [to: number, cells: number, grading?: number | string])[],
];

export interface GridOptions {
  /** Cell zones, by "column row". The name `hole` leaves that block out. */
  readonly blocks?: Readonly<Record<string, string>>;
  /** Patches as "name type", by side (`left`, `right`, `bottom`, `top`, `hole`) or by side and block, as "top 0". */
  readonly patches?: Readonly<Record<string, string>>;
}

/** Columns and rows of blocks. Unless told otherwise, a duct from `inlet` on the left to `outlet`, between `walls`. */
export function grid([x0, ...columns]: Axis, [y0, ...rows]: Axis, options: GridOptions = {}): Plan {
  const names: Record<string, string> = {
    left: 'inlet patch',
    right: 'outlet patch',
    ...options.patches,
  };
  const zoneOf = (i: number, j: number): string | undefined => options.blocks?.[`${i} ${j}`];
  const [xs, ys] = [
    [x0, ...columns.map(([to]) => to)],
    [y0, ...rows.map(([to]) => to)],
  ];
  const patches: Record<string, [string, ...[number, number][]]> = {};
  const blocks = rows.flatMap(([, across, up = 1], j) =>
    columns.flatMap(([, along, right = 1], i) => {
      if (zoneOf(i, j) === 'hole') return [];
      const first = i + j * xs.length;
      const corners = [first, first + 1, first + 1 + xs.length, first + xs.length];
      const neighbours = [
        ['bottom', i, j - 1],
        ['right', i + 1, j],
        ['top', i, j + 1],
        ['left', i - 1, j],
      ] as const;
      neighbours.forEach(([side, column, row], n) => {
        const isInside = column in columns && row in rows;
        if (isInside && zoneOf(column, row) !== 'hole') return;
        const patch = isInside ? names.hole : (names[`${side} ${n % 2 ? j : i}`] ?? names[side]);
        const [name, type] = (patch ?? 'walls wall').split(' ');
        (patches[name] ??= [type]).push([corners[n], corners[(n + 1) % 4]]);
      });
      return [
        {
          corners,
          cells: [along, across] as const,
          grading: [right, up] as const,
          zone: zoneOf(i, j),
        },
      ];
    }),
  );
  return { points: ys.flatMap((y) => xs.map((x): Point => [x, y])), blocks, patches };
}
