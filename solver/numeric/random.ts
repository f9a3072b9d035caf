/** A seeded stream of numbers in [0, 1): a Weyl sequence through a 32-bit mixer. */
export function createRandom(seed: number): () => number {
  let state = Math.imul(seed ^ 0x5bd1e995, 0x27d4eb2f);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}
