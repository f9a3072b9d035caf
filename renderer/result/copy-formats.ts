/** Variables as code for other programs, at full precision. */
import type { VariableValue } from "../../solver/model/problem.ts";
import type { Result } from "../../solver/result.ts";
import { GREEK } from "../editor/greek.ts";

type Answer = Pick<Result, "variables" | "exactVariables" | "blocks">;

interface Dialect {
  readonly reserved: readonly string[];
  readonly firstSubscript: number;
  readonly comment: string;
  readonly assign: (name: string, value: VariableValue) => string;
}

function pythonList(value: VariableValue): string {
  if (Array.isArray(value)) return `[${value.map(pythonList).join(", ")}]`;
  if (typeof value !== "number") return `complex(${value.re}, ${value.im})`;
  // With no point, NumPy would make an array of integers.
  return /[.e]/.test(String(value)) ? String(value) : `${value}.0`;
}

const PYTHON: Dialect = {
  reserved: `False None True and as assert async await break class continue def del elif else except finally for from
    global if import in is lambda nonlocal not np or pass raise return try while with yield`.split(/\s+/),
  firstSubscript: 0,
  comment: "#",
  assign: (name, value) => `${name} = ${!Array.isArray(value) ? pythonList(value) : `np.array(${pythonList(value)})`}`,
};

function shapeOf(value: VariableValue): number[] {
  return Array.isArray(value) ? [value.length, ...shapeOf(value[0])] : [];
}

function scalarsOf(value: VariableValue): string[] {
  if (Array.isArray(value)) return value.flatMap(scalarsOf);
  return [typeof value === "number" ? String(value) : `${value.re}${value.im < 0 ? "" : "+"}${value.im}i`];
}

function matlabArray(value: VariableValue): string {
  if (!Array.isArray(value)) return scalarsOf(value)[0];
  const shape = shapeOf(value);
  if (shape.length <= 2) return `[${value.map((row) => scalarsOf(row).join(", ")).join("; ")}]`;
  // MATLAB fills an array with its first subscript running fastest.
  return `permute(reshape([${scalarsOf(value).join(", ")}], [${shape.toReversed().join(", ")}]), ${shape.length}:-1:1)`;
}

const MATLAB: Dialect = {
  reserved: `break case catch classdef continue else elseif end for function global if otherwise parfor persistent
    return spmd switch try while`.split(/\s+/),
  firstSubscript: 1,
  comment: "%",
  assign: (name, value) => `${name} = ${matlabArray(value)};`,
};

/** A name that both languages accept. */
function plainName(name: string): string {
  const spelled = [...name.normalize("NFKD")].map((letter) => GREEK.find(([, sign]) => sign === letter)?.[0] ?? letter);
  const plain = spelled.join("").replace(/\p{M}/gu, "").replace(/\W/g, "_");
  return /^[a-z]/i.test(plain) ? plain : `v${plain}`;
}

function assignments({ variables, blocks }: Answer, dialect: Dialect): string[] {
  const taken = new Set([...dialect.reserved, ...Object.keys(variables)]);
  return Object.entries(variables).map(([declared, value]) => {
    let name = plainName(declared);
    if (name !== declared || dialect.reserved.includes(name)) while (taken.has(name)) name += "_";
    taken.add(name);
    const first = blocks.find((block) => block.name === declared)?.firstSubscripts ?? [];
    const shifted = first.some((subscript) => subscript !== dialect.firstSubscript);
    const remark = shifted
      ? `  ${dialect.comment} the first entry is ${declared}[${first.join(", ")}] of the problem`
      : "";
    return dialect.assign(name, value) + remark;
  });
}

export const COPY_FORMATS: Record<string, (answer: Answer) => string> = {
  JSON: ({ variables, exactVariables }) => {
    if (exactVariables) return JSON.stringify(exactVariables, null, 2);
    const members = Object.entries(variables).map(
      ([name, value]) => `  ${JSON.stringify(name)}: ${JSON.stringify(value).replace(/[,:]/g, "$& ")}`,
    );
    return `{\n${members.join(",\n")}\n}`;
  },
  Python: (answer) => {
    const preamble = Object.values(answer.variables).some(Array.isArray) ? ["import numpy as np", ""] : [];
    return [...preamble, ...assignments(answer, PYTHON)].join("\n");
  },
  MATLAB: (answer) => assignments(answer, MATLAB).join("\n"),
};
