// result = inverse b, with a dense inverse.

fn run(row: u32) {
  let n = params.launchCount;
  var sum = inverse[row * n] * b[0];
  for (var j = 1u; j < n; j++) {
    sum += inverse[row * n + j] * b[j];
  }
  result[row] = sum;
}
