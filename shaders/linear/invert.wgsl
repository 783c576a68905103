// Inverts a small dense matrix in place, by Gauss-Jordan elimination in one workgroup. The matrices
// here have a positive definite symmetric part, so they need no pivoting. A row of zeros holds its
// unknown at zero. Each lane takes whole columns, so neighbouring lanes read neighbouring memory.

fn run(group: u32, lane: u32) {
  let n = params.size;
  for (var k = 0u; k < n; k++) {
    let entry = dense[k * n + k];
    let pivot = select(1.0 / entry, 0.0, entry == 0.0);
    storageBarrier();

    for (var j = lane; j < n; j += WORKGROUP_SIZE) {
      let scaled = pivot * dense[k * n + j];
      if (j != k && scaled != 0.0) {
        for (var row = 0u; row < n * n; row += n) {
          dense[row + j] = dense[row + j] - dense[row + k] * scaled;
        }
      }
      if (j != k) {
        dense[k * n + j] = scaled;
      }
    }
    storageBarrier();

    for (var i = lane; i < n; i += WORKGROUP_SIZE) {
      dense[i * n + k] = pivot * select(-dense[i * n + k], 1.0, i == k);
    }
    storageBarrier();
  }
}
