import type { Interval } from "../numeric/intervals/interval.ts";
import type { Builder, NodeId } from "./graph.ts";
import type { Jet, Jets } from "./jets.ts";
import type { Shape } from "./shape.ts";

export type Reader<Value> = (node: NodeId) => Value;

/** The meaning of one node that holds more than its arguments. `nodes.ts` says what each part promises. */
export interface Table {
  /** Of its first argument, if it has one. */
  readonly domain?: Interval;
  value(read: Reader<number>): number;
  range(read: Reader<Interval>): Interval;
  partial(position: number): NodeId;
  partialRange(position: number, read: Reader<Interval>): Interval;
  curvature(read: Reader<Interval>, isHeld: Reader<boolean>): Shape;
  jet(jets: Jets, read: Reader<Jet>): Jet;
  rebuild(args: readonly NodeId[], on: Builder): NodeId;
}
