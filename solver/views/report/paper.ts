/** One of the numerical examples of Xu, Wu and Ye (2013), section 4. */
export interface PaperExample {
  /** Such as "4.1". */
  readonly example: string;
  readonly title: string;
  readonly file: string;
  /** What the paper prints: the objective and the point to its own digits, outer iterations and CPU seconds. */
  readonly objective: number;
  readonly point: readonly number[];
  readonly iterations: number;
  readonly seconds: number;
  /** The true optimal value. */
  readonly optimum: number;
  /** A misprint that bears on the comparison. */
  readonly note?: string;
}

export const PAPER_EXAMPLES: readonly PaperExample[] = [
  {
    example: "4.1",
    title: "Chebyshev approximation",
    file: "paper-1-chebyshev.sip",
    objective: 0.028,
    point: [-0.028, 4, -4, 0.028],
    iterations: 10,
    seconds: 185,
    optimum: 0.028004798,
  },
  {
    example: "4.2",
    title: "Design centring",
    file: "paper-2-design-centring.sip",
    objective: -0.77686,
    point: [0, 0.962, 0.77686],
    iterations: 26,
    seconds: 55,
    optimum: -0.776967048,
    note: "The paper states Y = [0, 1], but its answer belongs to Y = [0, 2π].",
  },
  {
    example: "4.3",
    title: "Coope and Watson's problem 6",
    file: "paper-3-watson-6.sip",
    objective: 97.159,
    point: [0.719951, -1.450488],
    iterations: 8,
    seconds: 79.6,
    optimum: 97.15885244,
  },
  {
    example: "4.4",
    title: "Coope and Watson's problem 2",
    file: "paper-4-watson-2.sip",
    objective: 0.19454,
    point: [-0.750008, -0.618064],
    iterations: 9,
    seconds: 4664,
    optimum: 0.194466011,
    note: "The paper prints 0.194540, but f at the point that it prints is 0.194503.",
  },
  {
    example: "4.5",
    title: "Coope and Watson's problem 14",
    file: "paper-5-watson-14.sip",
    objective: 3,
    point: [-0.405477, 0.405439],
    iterations: 9,
    seconds: 4696,
    optimum: 3,
  },
];
