/**
 * The monomials in some variables up to a total degree, lowest degree first. The first is 1, and number 1 + j is
 * variable j. A polynomial is a list of coefficients in this order, which may end early.
 */
export interface Monomials {
  readonly dimension: number;
  readonly order: number;
  readonly degrees: readonly number[];
  /** `exponents[j][i]` is the power of variable j in monomial i. */
  readonly exponents: readonly (readonly number[])[];
  /** `counts[d]` monomials have a degree of at most d. */
  readonly counts: readonly number[];
  /** `products[i][k]` is the number of the product. A row ends where the order would be passed. */
  readonly products: readonly (readonly number[])[];
  /** Whether all the exponents are even, so that the monomial is never negative. */
  readonly even: readonly boolean[];
  /** For each variable t, the lists p, p·t, p·t², … for each monomial p without t. */
  readonly chains: readonly (readonly (readonly number[])[])[];
}

const tables = new Map<number, Monomials>();

export function monomialsOf(dimension: number, order: number): Monomials {
  const key = 1024 * dimension + order;
  const table = tables.get(key) ?? tabulate(dimension, order);
  tables.set(key, table);
  return table;
}

/** For each monomial its variables, ascending and with repeats. */
function listFactors(dimension: number, order: number): number[][] {
  const lists: number[][] = [[]];
  for (const factors of lists) {
    if (factors.length === order) break;
    for (let axis = factors.at(-1) ?? 0; axis < dimension; axis++) lists.push([...factors, axis]);
  }
  return lists;
}

function tabulate(dimension: number, order: number): Monomials {
  const lists = listFactors(dimension, order);
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  const degrees = lists.map((factors) => factors.length);
  const exponents = axes.map((axis) => lists.map((factors) => factors.filter((factor) => factor === axis).length));
  const counts = Array.from({ length: order + 1 }, (_, d) => degrees.findLastIndex((degree) => degree <= d) + 1);
  // The exponents as the digits of one number, so that a product is a sum. It stays far below 2⁵³.
  const codes = lists.map((factors) => factors.reduce((code, axis) => code + (order + 1) ** axis, 0));
  const numbers = new Map(codes.map((code, i) => [code, i]));
  const products = codes.map((code, i) =>
    codes.slice(0, counts[order - degrees[i]]).map((other) => numbers.get(code + other) ?? 0),
  );
  const even = lists.map((_, i) => exponents.every((powers) => powers[i] % 2 === 0));
  const chains = axes.map((axis) =>
    lists.flatMap((_, start) => {
      if (exponents[axis][start] > 0 || degrees[start] === order) return [];
      const chain = [start];
      for (let k = 0; k < order - degrees[start]; k++) chain.push(products[chain[k]][1 + axis]);
      return [chain];
    }),
  );
  return { dimension, order, degrees, exponents, counts, products, even, chains };
}
