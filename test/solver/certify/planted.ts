/** Seeded problems whose optimum, ray or conflict is known by construction. */
import { createRandom } from "../../../solver/numeric/random.ts";

/** Draws the parts of one problem. Scales are powers of two and data are short, so that what is planted is exact. */
function drawing(seed) {
  const random = createRandom(seed);
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const pick = (choices) => choices[whole(0, choices.length - 1)];
  const wild = pick([0, 0, 8, 30]);
  const scale = () => 2 ** whole(-wild, wild);
  const short = () => whole(-16, 16) / 8;
  const size = whole(2, 7);
  const scales = Array.from({ length: size }, scale);
  /** The variables in the units in which the problem is tame. */
  const terms = scales.map((unit, j) => `(${unit}*x[${j + 1}])`);
  // Powers on an interval far from 0 are nearly dependent.
  const [low, high] = pick([
    [0, 1],
    [-1, 1],
    [0, 16],
    [3, 4],
    [20, 22],
  ]);
  const at = () => low + ((high - low) * whole(0, 16)) / 16;
  return {
    whole,
    pick,
    scale,
    short,
    size,
    terms,
    low,
    high,
    at,
    range: `for y in [${low}, ${high}]`,
    head: `var x[1:${size}]`,
  };
}

const sum = (parts) => parts.join(" + ");
const polynomial = (terms, y = "y") => sum(terms.map((term, k) => `${term}*(${y})^${k}`));

/** Each gives a text and its optimum. */
export const OPTIMA = {
  /** A polynomial above a curve, lowest at a few points: usually fewer than there are variables. */
  tangency(seed) {
    const { whole, short, terms, at, range, head, scale } = drawing(seed);
    const touches = Array.from({ length: whole(1, 2) }, at);
    const planted = terms.map(short);
    const curve = `${polynomial(planted)} - ${touches.map((y) => `(y - ${y})^2`).join("*")}`;
    const objective = sum(touches.map((y) => polynomial(terms, y)));
    const optimum = touches.reduce((total, y) => total + planted.reduce((value, c, k) => value + c * y ** k, 0), 0);
    const unit = Math.max(1, Math.min(scale(), 64));
    return {
      text: `${head} ; minimize ${objective} ; ${unit}*(${polynomial(terms)}) >= ${unit}*(${curve}) ${range}`,
      optimum,
    };
  },
  /** The polynomial of least area above a curve. It touches at the nodes of Gauss's rule, half as many as it has terms. */
  area(seed) {
    const { whole, scale, low, high } = drawing(seed);
    const half = whole(1, 3);
    const terms = Array.from({ length: 2 * half }, (_, j) => `(${scale()}*x[${j + 1}])`);
    const u = `(y - ${low})/${high - low}`;
    const area = sum(terms.map((term, k) => `${term}/${k + 1}`));
    const text = `var x[1:${2 * half}] ; minimize ${area} ; ${polynomial(terms, u)} >= -(${u})^${2 * half} for y in [${low}, ${high}]`;
    return { text, optimum: [-1 / 4, -7 / 36, -57 / 400][half - 1] };
  },
  /** Chebyshev's theorem gives the best error for the next power. */
  minimax(seed) {
    const { terms, size, low, high, range, head } = drawing(seed);
    const text = `${head} ; minimize worst abs(y^${size} - (${polynomial(terms)})) ${range}`;
    return { text, optimum: 2 * ((high - low) / 4) ** size };
  },
  /** The distance from a ball, which is written as all its tangent planes, in some convex measure. */
  ball(seed) {
    const { whole, pick, terms, head } = drawing(seed);
    const far = whole(1, 4);
    const offsets = terms.map((term, j) => `(${term} - ${[3 * far, 4 * far][j] ?? j})`);
    const distance = 5 * far - 1;
    const [objective, optimum] = pick([
      [sum(offsets.map((offset) => `${offset}^2`)), distance ** 2],
      [`norm([${offsets}])`, distance],
      [`exp(norm([${offsets}])/8)`, Math.exp(distance / 8)],
      [
        `norm([${offsets.slice(0, 2)}]) + ${sum(["0", ...offsets.slice(2).map((offset) => pick([`abs(${offset})`, `${offset}^4`, `cosh(${offset}) - 1`]))])}`,
        distance,
      ],
    ]);
    return {
      text: `${head} ; minimize ${objective} ; ${terms[0]}*cos(t) + ${terms[1]}*sin(t) <= 1 for t in [0, 7]`,
      optimum,
    };
  },
  /** Half-lines, an equality, and a variable that nothing holds on one side. */
  budget(seed) {
    const { whole, terms, size } = drawing(seed);
    const prices = terms.map(() => whole(1, 5));
    const text =
      `var x[1:${size}] in [0, inf] ; var idle ; maximize ${sum(terms.map((term, j) => `${prices[j]}*${term}`))} ; ` +
      `${sum(terms)} == 3 ; ${sum(terms.map((term, j) => `${term}*sin(y + ${j})`))} <= idle for y in [0, 7]`;
    return { text, optimum: 3 * Math.max(...prices) };
  },
};

/** A band around a polynomial that is too narrow for the next power, by a little or a lot. */
export function conflict(seed) {
  const { terms, size, low, high, range, head, pick } = drawing(seed);
  const band = pick([0.1, 0.9, 0.99]) * 2 * ((high - low) / 4) ** size;
  return `${head} ; minimize ${pick([terms[0], `${terms[1]}^2`, `sin(${terms[0]})`])} ; abs(y^${size} - (${polynomial(terms)})) <= ${band} ${range}`;
}

/** The constraint is level along the ray, or falls by a square that may touch 0. */
export function ray(seed) {
  const { short, terms, range, head, pick, at } = drawing(seed);
  const [lead, ...rest] = terms;
  const slanted = rest.map((term) => `(${term} + ${short()}*${lead})`);
  const fall = pick(["0", "1", `(y - ${at()})^2`]);
  return `${head} ; minimize ${slanted[0]} - ${lead} ; ${polynomial(slanted)} - ${fall}*${lead} <= 1 + y^2 ${range} ; ${slanted[0]} >= -5`;
}
