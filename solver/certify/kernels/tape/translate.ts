import * as codes from "../../../numeric/kernels/codes.ts";
import { newVector } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";
import { INTEGRAL } from "../codes.ts";
import * as host from "../host.ts";
import { areEqual, divide, high, Interval, low, MINUS_ONE, multiply, ONE, UNDEFINED, ZERO } from "../interval.ts";
import { newStamp, Node, nodeOf } from "../nodes/node.ts";
import { fixed, varying } from "../nodes/written.ts";
import { Form, formOf, multipleOf } from "./form.ts";
import { Combination, Query } from "./query.ts";
import { ANGLE, AXIS, one, POWER, QUOTIENT, RULE_ERROR, SMOOTH, SPLINE, Step, SWITCH, two } from "./step.ts";
import { stepOf } from "./sums.ts";
import { Writer } from "./writer.ts";

/** A whole exponent up to this is taken by repeated squaring. */
const LARGEST_EXPONENT: f64 = 1e9;

/** Turns the nodes of a query into steps. A whole linear combination becomes one. */
@unmanaged
export class Translation {
  writer: Writer = new Writer();
  private number: i32 = newStamp();
  /** Those that depend on the indices, arguments first. */
  private nodes: Items<Node> = new Items<Node>(16);

  constructor(private query: Query) {
    for (let c = 0; c < query.combinations.length; c++) {
      const roots = query.combinations[c].nodes;
      for (let k = 0; k < roots.length; k++) this.survey(roots[k]);
    }
    for (let k = 0; k < this.nodes.length; k++) {
      const node = this.nodes[k];
      const form = this.translate(node);
      // Copying a long form for each of its uses could take exponential time.
      node.form = node.uses > 1 && form.length > 1 ? formOf(stepOf(this.writer, form)) : form;
    }
  }

  combine(combination: Combination): Step {
    const sum = new Form(combination.constant);
    for (let k = 0; k < combination.nodes.length; k++) sum.add(this.form(combination.nodes[k]), combination.weights[k]);
    return stepOf(this.writer, sum);
  }

  /** Lists what a root needs, and counts how often each node is used. */
  private survey(root: Node): void {
    const nodes = varying(root);
    for (let k = 0; k < nodes.length; k++) {
      const node = nodes[k];
      if (node.translation === this.number) continue;
      if (node.code === INTEGRAL) this.survey(ruleOf(node));
      node.translation = this.number;
      node.uses = 0;
      for (let j = 0; j < node.args.length; j++) node.args[j].uses++;
      this.nodes.push(node);
    }
    root.uses++;
  }

  /** A form of the node that the caller may change. */
  private form(node: Node): Form {
    if (node.isFixed) return new Form(fixed(node));
    return node.uses > 1 ? new Form(ZERO).add(node.form, ONE) : node.form;
  }

  private step(node: Node): Step {
    const step = stepOf(this.writer, this.form(node));
    if (node.uses > 1) node.form = formOf(step);
    return step;
  }

  private translate(node: Node): Form {
    const writer = this.writer;
    if (node.code === codes.INDEX) return formOf(writer.write(AXIS, new Items<Step>(0)).madeOf(0, i32(node.number)));
    if (node.code === INTEGRAL)
      return this.form(ruleOf(node)).addTerm(writer.write(RULE_ERROR, new Items<Step>(0)).madeOf(0, node.id), ONE);
    const a = node.args[0];
    const b = node.args.length > 1 ? node.args[1] : a;
    switch (node.code) {
      case codes.ADD:
        return this.sum(node);
      case codes.SUBTRACT:
        return this.form(a).add(this.form(b), MINUS_ONE);
      case codes.NEGATE:
        return this.form(a).scale(MINUS_ONE);
      case codes.GIVEN:
        return this.form(a).addTerm(this.step(b), ZERO);
      case codes.MULTIPLY:
        return this.product(this.form(a), this.form(b));
      case codes.DIVIDE:
        return this.quotient(node, a, b);
      case codes.POWER:
        return this.power(a, b);
      case codes.LENGTH:
      case codes.SQRT:
        return formOf(this.root(a, 0.5));
      case codes.ABS:
      case codes.MIN:
      case codes.MAX:
      case codes.SELECT:
        return this.choice(node, a, b);
      case codes.ATAN2:
        return formOf(writer.write(ANGLE, two(this.step(a), this.step(b))));
      case codes.SPLINE:
        return formOf(writer.write(SPLINE, one(this.step(a))).madeOf(0, node.id));
      case codes.CHEBYSHEV:
        return this.chebyshev(node, this.step(a), i32(b.number));
      default:
        return formOf(this.smooth(node.code, a.id, this.step(a), node.args.length > 1 ? fixed(b) : ZERO));
    }
  }

  private smooth(code: i32, source: i32, input: Step, second: Interval): Step {
    const step = this.writer.write(SMOOTH, one(input)).madeOf(code, source);
    step.constant = second;
    return step;
  }

  private root(base: Node, exponent: f64): Step {
    return this.writer.root(this.step(base), exponent, base.id);
  }

  private sum(node: Node): Form {
    let sum = this.form(node.args[0]);
    for (let k = 1; k < node.args.length; k++) {
      const term = this.form(node.args[k]);
      sum = sum.length < term.length ? term.add(sum, ONE) : sum.add(term, ONE);
    }
    return sum;
  }

  /** The form as a weight times one step. */
  private factor(form: Form): Form {
    return form.length === 1 && areEqual(form.constant, ZERO) ? form : formOf(stepOf(this.writer, form));
  }

  private product(a: Form, b: Form): Form {
    if (a.length === 0) return b.scale(a.constant);
    if (b.length === 0) return a.scale(b.constant);
    const left = this.factor(a);
    const right = this.factor(b);
    return multipleOf(this.writer.product(left.steps[0], right.steps[0]), multiply(left.weights[0], right.weights[0]));
  }

  private quotient(node: Node, a: Node, b: Node): Form {
    if (b.isFixed) return this.form(a).scale(divide(ONE, fixed(b)));
    const plain = this.product(this.form(a), formOf(this.root(b, -1)));
    // Only in a branch of an `if` can a denominator come arbitrarily close to 0 and still be defined.
    if (this.query.decided.length === 0) return plain;
    return formOf(this.writer.write(QUOTIENT, one(stepOf(this.writer, plain))).madeOf(0, node.id));
  }

  private power(a: Node, b: Node): Form {
    const writer = this.writer;
    const exponent = b.isFixed ? fixed(b) : UNDEFINED;
    const p = low(exponent);
    if (p !== high(exponent) || abs(p) > LARGEST_EXPONENT) {
      const inputs = two(this.step(a), this.step(b));
      const scaledLogarithm = writer.product(inputs[1], this.smooth(codes.LOG, a.id, inputs[0], ZERO));
      return formOf(
        writer.write(POWER, inputs.push(this.smooth(codes.EXP, -1, scaledLogarithm, ZERO))).madeOf(0, a.id),
      );
    }
    if (p === 0) return new Form(ONE).add(this.form(a), ZERO);
    if (p !== floor(p)) return formOf(this.root(a, p));
    return formOf(writer.power(p > 0 ? this.step(a) : this.root(a, -1), abs(p)));
  }

  private choice(node: Node, a: Node, b: Node): Form {
    const writer = this.writer;
    let branch = this.query.branchOf(node);
    if (node.code === codes.SELECT) {
      if (branch < 0 && a.isFixed) branch = low(fixed(a)) > 0 ? 1 : high(fixed(a)) <= 0 ? 0 : -1;
      if (branch >= 0) return this.form(branch === 1 ? b : node.args[2]);
      return formOf(
        writer.write(SWITCH, two(this.step(a), this.step(b)).push(this.step(node.args[2]))).madeOf(node.code, node.id),
      );
    }
    if (node.code === codes.ABS) {
      if (branch >= 0) return this.form(a).scale(branch === 1 ? ONE : MINUS_ONE);
      const inner = this.step(a);
      return formOf(
        writer
          .write(SWITCH, two(inner, inner).push(writer.sum(multipleOf(inner, MINUS_ONE))))
          .madeOf(node.code, node.id),
      );
    }
    if (branch >= 0) return this.form(branch === 1 ? a : b);
    // The lesser of two is minus the larger of their negatives.
    const sign = node.code === codes.MAX ? ONE : MINUS_ONE;
    const first = stepOf(writer, multipleOf(this.step(a), sign));
    const second = stepOf(writer, multipleOf(this.step(b), sign));
    const difference = stepOf(writer, formOf(first).addTerm(second, MINUS_ONE));
    return multipleOf(writer.write(SWITCH, two(difference, first).push(second)).madeOf(codes.MAX, node.id), sign);
  }

  private chebyshev(node: Node, argument: Step, degree: i32): Form {
    if (node.args[2].number === 0 && degree > 0) return formOf(this.writer.chebyshev(argument, degree));
    const weights = new Items<Interval>(degree + 1);
    weights.length = host.weighChebyshevs(node.id, weights.numbers);
    const form = new Form(weights.length > 0 ? weights[0] : ZERO).addTerm(argument, ZERO);
    for (let k = 1; k < weights.length; k++)
      if (high(weights[k]) !== 0) form.addTerm(this.writer.chebyshev(argument, k), weights[k]);
    return form;
  }
}

function ruleOf(integral: Node): Node {
  const known = integral.rule;
  if (known !== null) return known;
  const answer = newVector(1);
  host.ruleOf(integral.id, answer);
  return (integral.rule = nodeOf(i32(answer[0])));
}
