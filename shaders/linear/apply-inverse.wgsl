// result = inverse b, with a dense inverse.

fn run(row: u32) {
  // The loop's bounds depend on the row, or Mesa would compile the shader anew at every dispatch.
  let first = row * params.launchCount;
  var sum = inverse[first] * b[0];
  for (var at = first + 1u; at < first + params.launchCount; at++) {
    sum += inverse[at] * b[at - first];
  }
  result[row] = sum;
}
