// One pass over a row of the matrix, which gives both A x and the row's diagonal block D.
//
//   product:   result = A x
//   residual:  result = b - A x
//   smooth:    result = x + damping D^-1 (b - A x)
//   diagonal:  result = damping D^-1 b
//   weights:   result = 1 / diag(D)

fn run(row: u32) {
  var diagonal = rowSums[row];
#if READS_X
  let own = x[row];
  var product = diagonal * own;
#endif

  let range = rows[row];
  for (var slot = range.x; slot < range.y; slot += STRIDE) {
    let link = loadLink(slot);
    diagonal -= linkBlock(link);
#if READS_X
    let column = columns[slot];
    product += linkTimes(link, turned(column, x[column & CELL_MASK]) - own);
#endif
  }

#if PRODUCT
  result[row] = product;
#elif RESIDUAL
  result[row] = b[row] - product;
#elif SMOOTH
  result[row] = own + lanes(params.damping) * solveBlock(diagonal, b[row] - product);
#elif DIAGONAL
  result[row] = lanes(params.damping) * solveBlock(diagonal, b[row]);
#else
  let entries = blockDiagonal(diagonal);
  result[row] = select(Value(), 1.0 / entries, entries > Value());
#endif
}
