/** Two dense kernels in WebAssembly, with vector instructions. They are assembled here, so no build step is needed. */

/** Arguments are byte addresses. Rows are `width` bytes long, a multiple of 32, and the matrix ends at `end`. */
export interface SimdKernels {
  readonly buffer: ArrayBuffer;
  /** out[k] = row k · vector. */
  readonly multiply: (matrix: number, end: number, width: number, vector: number, out: number) => void;
  /** row k −= weights[k] · vector. */
  readonly subtractOuter: (matrix: number, end: number, width: number, vector: number, weights: number) => void;
}

type Code = readonly (number | Code)[];

/** The part of the WebAssembly interface that is used. The solver is compiled without the types of any host. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Omit<SimdKernels, "buffer"> };
};

const bytesOf = (code: Code): number[] => code.flatMap((part) => (typeof part === "number" ? part : bytesOf(part)));
const unsigned = (value: number): Code => (value < 128 ? [value] : [128 + (value % 128), unsigned(value >> 7)]);
const sized = (...code: Code): Code => [unsigned(bytesOf(code).length), code];
const name = (text: string): Code => sized(Array.from(text, (letter) => letter.charCodeAt(0)));
const section = (id: number, ...entries: Code[]): Code => [id, sized(entries.length, entries)];

const I32 = 0x7f;
const V128 = 0x7b;
const END = 0x0b;
const get = (local: number): Code => [0x20, local];
const set = (local: number, ...value: Code): Code => [value, 0x21, local];
const advance = (local: number, bytes: number): Code => set(local, get(local), 0x41, bytes, 0x6a);
/** Repeats `body` while one local is below another. */
const repeat = (counter: number, limit: number, ...body: Code): Code => [
  0x03,
  0x40,
  body,
  get(counter),
  get(limit),
  0x49,
  0x0d,
  0,
  END,
];
const loadPair = (address: number, offset: number): Code => [get(address), 0xfd, 0x00, 3, offset];
const storePair = (address: number, offset: number, ...value: Code): Code => [
  get(address),
  value,
  0xfd,
  0x0b,
  3,
  offset,
];
const loadTwice = (address: number): Code => [get(address), 0xfd, 0x0a, 3, 0];
const storeNumber = (address: number, ...value: Code): Code => [get(address), value, 0x39, 3, 0];
const lane = (local: number, position: number): Code => [get(local), 0xfd, 0x21, position];
const ZEROS: Code = [0xfd, 0x0c, new Array<number>(16).fill(0)];
const ADD_PAIRS: Code = [0xfd, 0xf0, 0x01];
const SUBTRACT_PAIRS: Code = [0xfd, 0xf1, 0x01];
const MULTIPLY_PAIRS: Code = [0xfd, 0xf2, 0x01];
const ADD_NUMBERS = 0xa0;
const ADD_ADDRESSES = 0x6a;

/** The five arguments, and then the locals. */
const [ENTRY, MATRIX_END, WIDTH, VECTOR, PER_ROW, COLUMN, ROW_END, FIRST, SECOND] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** A function that runs `step` on every four entries of every row. */
function overRows(before: Code, step: Code, after: Code): Code {
  const startRow = [set(COLUMN, get(VECTOR)), set(ROW_END, get(ENTRY), get(WIDTH), ADD_ADDRESSES)];
  const row = repeat(ENTRY, ROW_END, step, advance(ENTRY, 32), advance(COLUMN, 32));
  return sized([2, 2, I32, 2, V128], repeat(ENTRY, MATRIX_END, startRow, before, row, after, advance(PER_ROW, 8)), END);
}

function assemble(): Uint8Array {
  const accumulate = (sum: number, offset: number): Code =>
    set(sum, get(sum), loadPair(ENTRY, offset), loadPair(COLUMN, offset), MULTIPLY_PAIRS, ADD_PAIRS);
  const total = [
    set(FIRST, get(FIRST), get(SECOND), ADD_PAIRS),
    storeNumber(PER_ROW, lane(FIRST, 0), lane(FIRST, 1), ADD_NUMBERS),
  ];
  const multiply = overRows(
    [set(FIRST, ZEROS), set(SECOND, ZEROS)],
    [accumulate(FIRST, 0), accumulate(SECOND, 16)],
    total,
  );
  const subtract = (offset: number): Code =>
    storePair(
      ENTRY,
      offset,
      loadPair(ENTRY, offset),
      get(FIRST),
      loadPair(COLUMN, offset),
      MULTIPLY_PAIRS,
      SUBTRACT_PAIRS,
    );
  const subtractOuter = overRows(set(FIRST, loadTwice(PER_ROW)), [subtract(0), subtract(16)], []);
  const header = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const types = section(1, [0x60, sized(I32, I32, I32, I32, I32), 0]);
  const imports = section(2, [name("host"), name("memory"), 2, 0, 1]);
  const exports = section(7, [name("multiply"), 0, 0], [name("subtractOuter"), 0, 1]);
  return Uint8Array.from(
    bytesOf([header, types, imports, section(3, [0], [0]), exports, section(10, multiply, subtractOuter)]),
  );
}

let compiled: object | undefined;

/** The kernels over a memory of their own. Null where the host cannot give one, as under a tight limit on address space. */
export function createSimdKernels(bytes: number): SimdKernels | null {
  try {
    const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / 65_536) });
    const { exports } = new WebAssembly.Instance((compiled ??= new WebAssembly.Module(assemble())), {
      host: { memory },
    });
    return { ...exports, buffer: memory.buffer };
  } catch {
    return null;
  }
}
