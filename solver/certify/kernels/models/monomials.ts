import { List, newList } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";

export function countMonomials(dimension: i32, order: i32): i32 {
  let count = 1;
  for (let k = 1; k <= order; k++) count = (count * (dimension + k)) / k;
  return count;
}

/**
 * The monomials in some variables up to a total degree, lowest degree first. The first is 1, and number 1 + j is
 * variable j. A polynomial is a list of coefficients in this order, which may end early.
 */
@unmanaged
export class Monomials {
  size: i32;
  degrees: List;
  /** `counts[d]` monomials have a degree of at most d. */
  counts: List;
  /** Each monomial is its parent times its last variable. The children of one parent follow each other. */
  parents: List;
  lasts: List;
  /** The square of each variable. At order 1 it lies beyond every polynomial. */
  squares: List;
  /** 1 where an exponent is odd, so that the monomial may be negative. */
  isSigned: List;
  /** `exponents[j][i]` is the power of variable j in monomial i. */
  exponents: Items<List>;
  /** `products[i][k]` is the number of the product. A row ends where the order would be passed. */
  products: Items<List>;
  /** For each variable t, the lists p, p·t, p·t², … for each monomial p without t. */
  chains: Items<Items<List>>;

  constructor(
    public dimension: i32,
    public order: i32,
  ) {
    const size = countMonomials(dimension, order);
    this.size = size;
    this.degrees = newList(size).fill(0, size);
    this.counts = newList(order + 1);
    this.parents = newList(size).fill(0, 1);
    this.lasts = newList(size).fill(0, 1);
    this.squares = newList(dimension);
    this.isSigned = newList(size).fill(0, size);
    this.exponents = new Items<List>(dimension);
    this.products = new Items<List>(size);
    this.chains = new Items<Items<List>>(dimension);
    for (let degree = 0; degree <= order; degree++) this.counts.push(countMonomials(dimension, degree));
    for (let axis = 0; axis < dimension; axis++) this.exponents.push(newList(size).fill(0, size));
    this.tabulate();
    for (let i = 1; i <= dimension; i++) this.squares.push(order < 2 ? size : this.products[i][i]);
    for (let axis = 0; axis < dimension; axis++) this.chains.push(this.chainsAlong(axis));
  }

  private tabulate(): void {
    const parents = this.parents;
    const lasts = this.lasts;
    const firstChildren = newList(this.size);
    for (let i = 0; i < this.size; i++) {
      const row = newList(this.counts[this.order - this.degrees[i]]);
      this.products.push(row);
      row.push(i);
      firstChildren.push(parents.length);
      if (this.degrees[i] === this.order) continue;
      for (let axis = lasts[i]; axis < this.dimension; axis++) {
        this.inherit(parents.length, i, axis);
        parents.push(i);
        lasts.push(axis);
      }
    }
    for (let k = 1; k < this.size; k++) {
      for (let i = 0, end = this.counts[this.order - this.degrees[k]]; i < end; i++) {
        const row = this.products[i];
        if (k > this.dimension) row.push(this.products[row[parents[k]]][1 + lasts[k]]);
        else {
          const parent = lasts[k] >= lasts[i] ? i : this.products[parents[i]][k];
          row.push(firstChildren[parent] + max(lasts[k], lasts[i]) - lasts[parent]);
        }
      }
    }
  }

  private inherit(child: i32, parent: i32, last: i32): void {
    this.degrees[child] = this.degrees[parent] + 1;
    for (let axis = 0; axis < this.dimension; axis++) {
      const powers = this.exponents[axis];
      powers[child] = powers[parent] + i32(axis === last);
      this.isSigned[child] |= powers[child] & 1;
    }
  }

  private chainsAlong(axis: i32): Items<List> {
    const chains = new Items<List>(this.order);
    for (let start = 0; start < this.counts[this.order - 1]; start++) {
      if (this.exponents[axis][start] > 0) continue;
      const steps = this.order - this.degrees[start];
      const chain = newList(steps + 1).fill(start, 1);
      for (let k = 0; k < steps; k++) chain.push(this.products[chain[k]][1 + axis]);
      chains.push(chain);
    }
    return chains;
  }
}
