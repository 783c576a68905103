/**
 * An order of the cells in which neighbours lie close together in memory: entry i is the cell to
 * put in place i. `faceCells` holds the two cells of each internal face.
 *
 * A mesh numbered as well as a structured one keeps its order. Any other is numbered breadth first
 * from a far corner (Cuthill and McKee), which also lets aggregates grow along an even front.
 */
export function cellOrder(
  cellCount: number,
  faceCells: Int32Array,
  dimensions: number,
): Int32Array | undefined {
  let spread = 0;
  for (let at = 0; at < faceCells.length; at += 2) {
    spread += Math.abs(faceCells[at] - faceCells[at + 1]);
  }
  const layerOfCells = cellCount ** (1 - 1 / Math.max(dimensions, 2));
  if (spread <= faceCells.length * layerOfCells) return undefined;

  const starts = new Int32Array(cellCount + 1);
  for (const cell of faceCells) starts[cell + 1]++;
  for (let cell = 0; cell < cellCount; cell++) starts[cell + 1] += starts[cell];
  const next = starts.slice();
  const neighbours = new Int32Array(faceCells.length);
  for (let at = 0; at < faceCells.length; at++)
    neighbours[next[faceCells[at]]++] = faceCells[at ^ 1];

  const order = new Int32Array(cellCount);
  const visits = new Uint8Array(cellCount);
  const sweep = (seed: number, start: number): number => {
    const mark = ++visits[seed];
    let end = start;
    order[end++] = seed;
    for (let place = start; place < end; place++) {
      for (let k = starts[order[place]]; k < starts[order[place] + 1]; k++) {
        if (visits[neighbours[k]] === mark) continue;
        visits[neighbours[k]] = mark;
        order[end++] = neighbours[k];
      }
    }
    return end;
  };
  for (let seed = 0, placed = 0; seed < cellCount; seed++) {
    if (visits[seed] === 0) placed = sweep(order[sweep(seed, placed) - 1], placed);
  }
  return order;
}
