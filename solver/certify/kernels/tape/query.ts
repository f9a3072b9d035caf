import { List, newList, Vector } from "../../../numeric/kernels/memory.ts";
import { Items } from "../arena.ts";
import { between, Interval } from "../interval.ts";
import { Node, nodeOf } from "../nodes/node.ts";

/** Takes the numbers that the host has written, one after another. */
@unmanaged
export class Reader {
  constructor(private at: Vector) {}

  number(): f64 {
    const value = this.at[0];
    this.at = this.at.from(1);
    return value;
  }

  whole(): i32 {
    return i32(this.number());
  }

  interval(): Interval {
    const low = this.number();
    return between(low, this.number());
  }

  /** After their count. */
  intervals(): Items<Interval> {
    const count = this.whole();
    const intervals = new Items<Interval>(count);
    for (let k = 0; k < count; k++) intervals.push(this.interval());
    return intervals;
  }
}

/** constant + Σ weights[k]·nodes[k]. */
@unmanaged
export class Combination {
  constant: Interval;
  weights: Items<Interval> = new Items<Interval>(1);
  nodes: Items<Node> = new Items<Node>(1);

  constructor(reader: Reader) {
    this.constant = reader.interval();
    for (let count = reader.whole(); count > 0; count--) {
      this.nodes.push(nodeOf(reader.whole()));
      this.weights.push(reader.interval());
    }
  }
}

/** A function to be bounded from above where some conditions hold, as `expressions/query.ts` writes it. */
@unmanaged
export class Query {
  /** By which the host knows it. */
  number: i32;
  hasStrictCondition: bool;
  /** The switches that the conditions decide, and for each whether the first branch is taken. */
  decided: List;
  branches: List;
  /** g, and then the conditions. */
  combinations: Items<Combination> = new Items<Combination>(2);

  constructor(reader: Reader) {
    this.number = reader.whole();
    this.hasStrictCondition = reader.whole() !== 0;
    const switches = reader.whole();
    this.decided = newList(switches);
    this.branches = newList(switches);
    for (let k = 0; k < switches; k++) {
      this.decided.push(reader.whole());
      this.branches.push(reader.whole());
    }
    const count = reader.whole();
    for (let k = 0; k < count; k++) this.combinations.push(new Combination(reader));
  }

  /** 1 for the first branch, 0 for the second, and −1 if the switch is open. */
  branchOf(node: Node): i32 {
    for (let k = 0; k < this.decided.length; k++) if (this.decided[k] === node.id) return this.branches[k];
    return -1;
  }
}
