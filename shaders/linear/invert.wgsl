// The dense inverse of a small matrix, by block Gauss-Jordan elimination in one workgroup.
// The matrices here have a positive definite symmetric part, so the blocks need no pivoting.

fn fillRow(row: u32, n: u32) {
  for (var j = 0u; j < n; j++) {
    inverse[row * n + j] = ZERO_BLOCK;
  }
  var diagonal = rowSums[row] + pinned[row] * PIN;
  let range = rows[row];
  for (var slot = range.x; slot < range.y; slot += STRIDE) {
    let block = linkBlock(loadLink(slot));
    let column = columns[slot];
    let at = row * n + (column & CELL_MASK);
    inverse[at] = inverse[at] + turnedBlock(column, block);
    diagonal -= block;
  }
  inverse[row * n + row] = inverse[row * n + row] + diagonal;
}

fn run(group: u32, lane: u32) {
  let n = params.size;
  for (var row = lane; row < n; row += WORKGROUP_SIZE) {
    fillRow(row, n);
  }
  storageBarrier();

  for (var k = 0u; k < n; k++) {
    let pivot = invertBlock(inverse[k * n + k]);
    for (var j = lane; j < n; j += WORKGROUP_SIZE) {
      if (j != k) {
        inverse[k * n + j] = pivot * inverse[k * n + j];
      }
    }
    storageBarrier();

    for (var at = lane; at < n * n; at += WORKGROUP_SIZE) {
      let i = at / n;
      let j = at % n;
      if (i != k && j != k) {
        inverse[at] = inverse[at] - inverse[i * n + k] * inverse[k * n + j];
      }
    }
    storageBarrier();

    for (var i = lane; i < n; i += WORKGROUP_SIZE) {
      var block = pivot;
      if (i != k) {
        block = ZERO_BLOCK - inverse[i * n + k] * pivot;
      }
      inverse[i * n + k] = block;
    }
    storageBarrier();
  }
}
