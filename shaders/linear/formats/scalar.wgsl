// One unknown a cell. Every format defines these types and functions.

alias Value = f32;
alias Block = f32;
alias Link = f32;

const ZERO_BLOCK = 0.0;
// Added to a diagonal block, it holds the unknown that has no level of its own at zero.
const PIN = 1e20;

// As many of four numbers as a value has.
fn lanes(numbers: vec4f) -> Value {
  return numbers.x;
}

fn loadLink(slot: u32) -> Link {
  return links[slot];
}

// The value of a column's cell as its row sees it, across a rotation if there is one.
fn turned(column: u32, value: Value) -> Value {
  return value;
}

fn turnedBlock(column: u32, block: Block) -> Block {
  return block;
}

fn linkTimes(link: Link, value: Value) -> Value {
  return link * value;
}

fn linkBlock(link: Link) -> Block {
  return link;
}

fn solveBlock(block: Block, value: Value) -> Value {
  return select(value / block, 0.0, block == 0.0);
}

fn invertBlock(block: Block) -> Block {
  return solveBlock(block, 1.0);
}

fn blockDiagonal(block: Block) -> Value {
  return block;
}
