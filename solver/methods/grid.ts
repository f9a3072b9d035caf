import type { Piece } from "../compile/model.ts";
import { joinPoints, pointAt, type Points } from "../compile/points.ts";
import { sampleEvenly } from "../index-set/samples.ts";
import { searchAmong } from "../index-set/search.ts";
import type { PeakSearch } from "../index-set/peak.ts";
import { exchangeOn } from "./exchange/exchange.ts";
import type { Method } from "./method.ts";

/**
 * Solves one fixed discretisation, the baseline that people compare with. Points of the grid enter the finite
 * subproblems as they are violated, which gives the same answer as carrying them all.
 */
export const grid: Method = (task) => {
  const gridOf = (piece: Piece): Points => sampleEvenly(piece, task.options["grid.points"]);
  const createSearch = (piece: Piece): PeakSearch => searchAmong(piece.g, gridOf(piece));
  const thinned = (piece: Piece): Points => {
    const all = gridOf(piece);
    const count = Math.min(all.count, 9 + 2 * piece.g.support.length);
    return joinPoints(
      Array.from({ length: count }, (_, k) => ({
        point: pointAt(all, Math.round((k * (all.count - 1)) / (count - 1 || 1))),
      })),
    );
  };
  const outcome = exchangeOn({ ...task, createSearch, searches: task.model.pieces.map(createSearch) }, thinned, false);
  return { ...outcome, heights: undefined };
};
