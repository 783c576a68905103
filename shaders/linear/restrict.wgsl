// coarse[i] = the sum of fine[j] over the list of i. It restricts a residual to the aggregates,
// and, applied to links and row sums, gives the Galerkin coarse matrix.

fn run(i: u32) {
  var sum = Element();
  let end = starts[i + 1u];
  for (var k = starts[i]; k < end; k++) {
    sum += fine[items[k]];
  }
  coarse[i] = sum;
}
