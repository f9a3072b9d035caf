/** The numbers on which the kernels and their callers agree. Both sides compile this file. */

/** The byte address of the word that says where free memory begins. */
export const TOP_ADDRESS = 8;
/** That of the word below which nothing is freed while a kernel runs. */
export const FLOOR_ADDRESS = 12;

/** Added to the objective's size, so that a relative error has a meaning at 0: 1e-6 of it is 1e-6 |f| + 1e-8. */
export const OBJECTIVE_FLOOR = 0.01;

/** How a linear or quadratic program ended. */
export const OPTIMAL = 0;
export const INFEASIBLE = 1;
export const STALLED = 2;
export const UNBOUNDED = 3;

/** In a basis, stands for a position that no side has taken. */
export const PIN = 0x3fffffff;

/** A row of a polyhedron is stored as these three numbers, and then its entries. */
export const ROW_LIMIT = 0;
export const ROW_TOLERANCE = 1;
export const ROW_NORM = 2;
export const ROW_ENTRIES = 3;

/** A float of many digits is stored as this many numbers, its value and its exponent, and then its limbs. */
export const FLOAT_HEAD = 2;
/** A long whole number of a lattice is stored as digits of this many bits. */
export const DIGIT_BITS = 24;
/** In a basis of many digits, stands for the bound on the level. */
export const FLOOR = -1;
/** The share of the bits that a sum in many digits is trusted to. The rest is left to the conditioning of the basis. */
export const TRUSTED_SHARE = 0.8;

/** The most samples that a range of one index is refined to. */
export const MOST_LINE_SAMPLES = 100_000;

/** How long a search may take even after the run must stop, so that a quick one still measures the last point. */
export const SEARCH_GRACE_MS = 30;

/** The most tangent planes that describe a `where` set. */
export const MOST_CUTS = 4000;

/** The output column of a program that is written apart from the rest, one number a point. */
export const OWN_COLUMN = -1;

/** A step of a program is its code, its target and three arguments. */
export const STEP_LENGTH = 5;

export const ADD = 0;
export const SUBTRACT = 1;
export const MULTIPLY = 2;
export const DIVIDE = 3;
export const NEGATE = 4;
/** Arguments: the axis. */
export const INDEX = 5;
/** Arguments: the first angle, the step, and how many cosines and then sines are written. */
export const HARMONICS = 6;
/** Arguments: u, how many degrees, and the size of the table, whose further rows are derivatives. */
export const CHEBYSHEVS = 7;
/** Arguments: the first entry of a table, where its weights are listed, and how many. */
export const SERIES = 8;
export const POWER = 9;
export const SIN = 10;
export const COS = 11;
export const TAN = 12;
export const ASIN = 13;
export const ACOS = 14;
export const ATAN = 15;
export const SINH = 16;
export const COSH = 17;
export const TANH = 18;
export const EXP = 19;
export const LOG = 20;
export const LOG10 = 21;
export const SQRT = 22;
export const ERF = 23;
export const ABS = 24;
export const MIN = 25;
export const MAX = 26;
export const SELECT = 27;
export const CHEBYSHEV = 28;
export const GIVEN = 29;
/** Arguments: t, and where the spline is described among the weights: see `kernels/spline.ts`. */
export const SPLINE = 30;
export const EXPM1 = 31;
export const LOG1P = 32;
export const LOG2 = 33;
export const CBRT = 34;
export const ASINH = 35;
export const ACOSH = 36;
export const ATANH = 37;
export const ATAN2 = 38;
export const ERFC = 39;
export const GAMMA = 40;
export const LGAMMA = 41;
export const POLYGAMMA = 42;
export const SINC = 43;
export const BESSELJ = 44;
export const LENGTH = 45;

/** Nodes of a tape that take no step. A node is its code, a value and its arguments. */
export const CONSTANT = 46;
export const VARIABLE = 47;
/** Value: a position in the table that is its argument. */
export const ENTRY = 48;
/** Value: the degree. Arguments: the two ends of the domain, and the breakpoints. */
export const KNOTS = 49;

/** As a node, a spline has the order of its derivative for its value. After t, its arguments begin at these positions. */
export const SPLINE_KNOTS = 1;
/** The number of the B-spline that has the first coefficient. */
export const SPLINE_FIRST = 2;
export const SPLINE_COEFFICIENTS = 3;

/** How many arguments an operator has at most. */
export const MOST_ARGUMENTS = 3;
/** In the rule for a derivative, the operator's value. An argument is the complement of its position. */
export const OWN_VALUE = ~MOST_ARGUMENTS;
