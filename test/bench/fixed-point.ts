// Low-pass filters with fixed-point coefficients, beside HiGHS's MILP on a grid. Each ripple is measured afresh on a fine grid.
import loadHighs from "highs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { OUT } from "../main/product.ts";
import { heading, row } from "./measure.ts";

const FILTERS = [
  { half: 10, bits: 8, pass: 0.3, seconds: 20 },
  { half: 15, bits: 10, pass: 0.35, seconds: 20 },
  { half: 31, bits: 12, pass: 0.4, seconds: 1 },
  { half: 31, bits: 12, pass: 0.4, seconds: 20 },
];
/** Grid points for each coefficient: the usual density of a Remez design, and that at which ripples are measured. */
const [COARSE, FINE] = [16, 2000];

const { solve } = await import(pathToFileURL(join(OUT, "library.js")).href);
const highs = await loadHighs();

function grid({ half, pass }, density) {
  const band = (from, to, target) => {
    const count = Math.ceil((density * (half + 1) * (to - from)) / (pass + 0.5));
    return Array.from({ length: count + 1 }, (_, k) => ({ w: Math.PI * (from + ((to - from) * k) / count), target }));
  };
  return [...band(0, pass, 1), ...band(0.5, 1, 0)];
}

const weight = (k, w) => (k === 0 ? 1 : 2 * Math.cos(k * w));

function rippleOf(filter, a) {
  const errorAt = ({ w, target }) => Math.abs(a.reduce((sum, value, k) => sum + value * weight(k, w), 0) - target);
  return grid(filter, FINE)
    .reduce((most, point) => Math.max(most, errorAt(point)), 0)
    .toPrecision(5);
}

function byHighs(filter) {
  const { half, bits, seconds } = filter;
  const names = Array.from({ length: half + 1 }, (_, k) => `n${k}`);
  const signed = (value, name) => `${value < 0 ? "-" : "+"} ${Math.abs(value).toFixed(15)} ${name}`;
  const rows = grid(filter, COARSE).flatMap(({ w, target }) =>
    [1, -1].map(
      (sign) =>
        `${names.map((name, k) => signed(sign * weight(k, w), name)).join(" ")} - r <= ${sign * target * 2 ** bits}`,
    ),
  );
  const bounds = names.map((name) => `${-(2 ** bits)} <= ${name} <= ${2 ** bits}`);
  const text = ["Minimize\n obj: r", "Subject To", ...rows, "Bounds", ...bounds, "General", names.join(" "), "End"];
  const began = performance.now();
  const { Status, Columns } = highs.solve(text.join("\n"), {
    time_limit: seconds,
    mip_rel_gap: 1e-6,
    output_flag: false,
  });
  const ms = (performance.now() - began).toFixed(0);
  const a = names.map((name) => Math.round(Columns[name]?.["Primal"]) / 2 ** bits);
  return [a.every(Number.isFinite) ? rippleOf(filter, a) : "none", Status, ms];
}

heading("Taps", "Bits", "Limit (s)", "Rounded", "Forall", "Its gap", "Time (ms)", "HiGHS", "Its status", "Time (ms)");
for (const filter of FILTERS) {
  const { half, bits, pass, seconds } = filter;
  const text = `var a[0:${half}] in [-1, 1] step 2^-${bits}
    var ripple
    let A(w) = a[0] + 2*sum(a[k]*cos(k*w), k = 1:${half})
    minimize ripple
    abs(A(w) - 1) <= ripple for w in [0, ${pass}*pi]
    abs(A(w)) <= ripple for w in [0.5*pi, pi]`;
  const { variables, continuous, certificate, timing } = solve(text, { timeLimit: seconds });
  const rounded = continuous.variables.a.map((value) => Math.round(value * 2 ** bits) / 2 ** bits);
  const ours = [
    rippleOf(filter, variables.a),
    certificate.gap.toPrecision(2),
    (timing.compileMs + timing.solveMs + timing.proofMs).toFixed(0),
  ];
  row(2 * half + 1, bits, seconds, rippleOf(filter, rounded), ...ours, ...byHighs(filter));
}
