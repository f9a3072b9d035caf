/** Chooses the cuts whose multipliers will cancel the residual in given columns. */
import { addScaled, EPSILON, WORK_BETWEEN_CHECKS } from "../../../numeric/kernels/dense.ts";
import { mustStop } from "../../../numeric/kernels/host.ts";
import { List, mark, newList, newVector, release, Vector } from "../../../numeric/kernels/memory.ts";
import { Relaxation } from "./relaxation.ts";

/** The most entries of a dense core. */
const LARGEST_CORE: f64 = 2e7;
/** What is left of an entry after elimination is rounding if it is below this share of the terms that it came from. */
const CANCELLED: f64 = 2e-14;
/** A cut takes its one column if it has this share of the room that the column's best cut has. */
const FAIR_SHARE: f64 = 0.01;

/**
 * A square system in block-triangular form. Each part lists pivots: a cut's position, and then the column that it takes
 * care of. A new one is empty.
 */
@unmanaged
export class Basis {
  /** Each column has only its own cut left. */
  readonly leading: List;
  readonly core: List;
  /** Each cut has only its own column left, once those after it are solved. */
  readonly trailing: List;
  /** The columns that no cut is left for. */
  readonly level: List;
  private directions: Vector = changetype<Vector>(0);

  constructor(private readonly relaxation: Relaxation) {
    this.leading = newList(2 * relaxation.size);
    this.core = newList(2 * relaxation.size);
    this.trailing = newList(2 * relaxation.size);
    this.level = newList(relaxation.size);
  }

  /** For an entry of `level`, a direction along which all the cuts are level. It is 1 in that column. */
  @inline direction(k: i32): Vector {
    return this.directions.from(k * this.relaxation.size);
  }

  /**
   * Uses up the cuts' rooms, and `open`, which marks the columns. False where the core is too large, or the time is up.
   * With `trustsSquare`, a core that has as many cuts as columns is taken as it is.
   */
  choose(open: List, trustsSquare: bool): bool {
    const relaxation = this.relaxation;
    const widths = this.peel(open);
    const columns = newList(relaxation.size);
    const rows = newList(relaxation.count);
    for (let j = 0; j < relaxation.size; j++) if (open[j]) columns.push(j);
    for (let k = 0; k < relaxation.count; k++) if (relaxation.cut(k).room > 0 && widths[k] > 0) rows.push(k);
    if (!trustsSquare || rows.length > columns.length) return this.eliminate(rows, columns);
    if (rows.length < columns.length) return false;
    for (let place = 0; place < rows.length; place++) {
      this.core.push(rows[place]);
      this.core.push(columns[place]);
    }
    return f64(rows.length) * f64(rows.length) <= LARGEST_CORE;
  }

  /** Takes singletons off a sparse system. Returns for each cut how many open columns it is left with. */
  private peel(open: List): List {
    const relaxation = this.relaxation;
    const size = relaxation.size;
    const heights = newList(size).fill(0, size);
    const widths = newList(relaxation.count).fill(0, relaxation.count);
    const most = newVector(size).clear(size);
    const cutsOf = listByColumn(relaxation, open, heights, widths, most);
    const lonelyColumns = newList(size);
    const lonelyCuts = newList(relaxation.count);
    for (let j = 0; j < size; j++) if (heights[j] === 1) lonelyColumns.push(j);
    for (let k = 0; k < relaxation.count; k++) if (widths[k] === 1) lonelyCuts.push(k);
    for (let nextColumn = 0, nextCut = 0; nextColumn < lonelyColumns.length || nextCut < lonelyCuts.length;) {
      const isLeading = nextColumn < lonelyColumns.length;
      let j = isLeading ? lonelyColumns[nextColumn++] : -1;
      let k = isLeading ? -1 : lonelyCuts[nextCut++];
      const others = isLeading ? changetype<List>(cutsOf[j]) : relaxation.cut(k).columns;
      for (let at = 0; at < others.length; at++) {
        if (isLeading && relaxation.cut(others[at]).room > 0) k = others[at];
        if (!isLeading && open[others[at]]) j = others[at];
      }
      if (j < 0 || k < 0 || !open[j]) continue;
      const cut = relaxation.cut(k);
      const place = cut.placeOf(j);
      const slope = abs(cut.slopes.centre(place));
      const isFair = isLeading || cut.room * slope >= FAIR_SHARE * most[j];
      if (!(cut.room > 0 && slope > 2 * cut.slopes.radius(place) && isFair)) continue;
      const pivots = isLeading ? this.leading : this.trailing;
      pivots.push(k);
      pivots.push(j);
      cut.room = 0;
      open[j] = 0;
      for (let at = 0; at < cut.columns.length; at++)
        if (open[cut.columns[at]]) countDown(heights, cut.columns[at], lonelyColumns);
      const crossing = changetype<List>(cutsOf[j]);
      for (let at = 0; at < crossing.length; at++) countDown(widths, crossing[at], lonelyCuts);
    }
    return widths;
  }

  /** Gaussian elimination on the columns, each of which takes the cut that has the most room in it. */
  private eliminate(rows: List, columns: List): bool {
    const relaxation = this.relaxation;
    const height = rows.length;
    const width = columns.length;
    if (f64(height + width) * f64(width) > LARGEST_CORE) return false;
    this.directions = newVector(width * relaxation.size);
    const before = mark();
    // Each column is followed by the combination of the original ones that it has become.
    const stride = height + width;
    const table = newVector(width * stride).clear(width * stride);
    const sizes = newVector(width * height).clear(width * height);
    const magnitudes = newVector(height);
    const places = newList(relaxation.size).fill(-1, relaxation.size);
    for (let place = 0; place < width; place++) places[columns[place]] = place;
    for (let i = 0; i < height; i++) {
      const cut = relaxation.cut(rows[i]);
      for (let at = 0; at < cut.columns.length; at++) {
        const place = places[cut.columns[at]];
        if (place < 0) continue;
        table[place * stride + i] = cut.slopes.centre(at);
        sizes[place * height + i] = abs(cut.slopes.centre(at)) + cut.slopes.radius(at) / EPSILON / 8;
      }
    }
    for (let place = 0; place < width; place++) {
      if (width * stride > WORK_BETWEEN_CHECKS >> 4 && mustStop()) return false;
      const own = table.from(place * stride);
      own[height + place] = 1;
      let best = -1;
      let most: f64 = 0;
      for (let i = 0; i < height; i++) {
        magnitudes[i] = abs(own[i]);
        const room = magnitudes[i] * relaxation.cut(rows[i]).room;
        if (!(room > most && magnitudes[i] > CANCELLED * sizes[place * height + i])) continue;
        best = i;
        most = room;
      }
      if (best < 0) {
        this.addLevel(columns, place, own.from(height));
        continue;
      }
      this.core.push(rows[best]);
      this.core.push(columns[place]);
      relaxation.cut(rows[best]).room = 0;
      for (let later = place + 1; later < width; later++) {
        const factor = table[later * stride + best] / own[best];
        addScaled(table.from(later * stride), -factor, own, height + place + 1);
        addScaled(sizes.from(later * height), abs(factor), magnitudes, height);
      }
    }
    release(before);
    return true;
  }

  /** Extends a direction that is level on the core to the leading columns, so that it is level on their cuts too. */
  private addLevel(columns: List, place: i32, entries: Vector): void {
    const direction = this.direction(this.level.length).clear(this.relaxation.size);
    this.level.push(columns[place]);
    for (let other = 0; other < columns.length; other++) direction[columns[other]] = entries[other];
    for (let at = this.leading.length - 2; at >= 0; at -= 2) {
      const cut = this.relaxation.cut(this.leading[at]);
      const j = this.leading[at + 1];
      direction[j] = -cut.slopeAlong(direction) / cut.slopes.centre(cut.placeOf(j));
    }
  }
}

function countDown(counts: List, at: i32, lonely: List): void {
  counts[at] -= 1;
  if (counts[at] === 1) lonely.push(at);
}

/** For each open column, the list of the cuts with room that have it. Counts them both ways, and finds its most room. */
function listByColumn(relaxation: Relaxation, open: List, heights: List, widths: List, most: Vector): List {
  const cutsOf = newList(relaxation.size);
  for (let pass = 0; pass < 2; pass++) {
    for (let j = 0; pass === 1 && j < relaxation.size; j++) cutsOf[j] = changetype<i32>(newList(heights[j]));
    for (let k = 0; k < relaxation.count; k++) {
      const cut = relaxation.cut(k);
      for (let at = 0; cut.room > 0 && at < cut.columns.length; at++) {
        const j = cut.columns[at];
        if (!open[j]) continue;
        if (pass === 1) changetype<List>(cutsOf[j]).push(k);
        else {
          heights[j] += 1;
          widths[k] += 1;
          most[j] = max(most[j], cut.room * abs(cut.slopes.centre(at)));
        }
      }
    }
  }
  return cutsOf;
}
