import type { Piece } from "../evaluate/model.ts";
import { joinPoints, pointAt, type Points } from "../evaluate/points.ts";
import { sampleEvenly } from "../separate/samples.ts";
import { searchAmong } from "../separate/search.ts";
import type { PeakSearch } from "../separate/peak.ts";
import { exchangeOn } from "./exchange/exchange.ts";
import type { Method } from "./method.ts";

/**
 * Solves one fixed discretisation, the baseline that people compare with. Points of the grid enter the finite
 * subproblems as they are violated, which gives the same answer as carrying them all.
 */
export const grid: Method = (input) => {
  const gridOf = (piece: Piece): Points => sampleEvenly(piece, input.options["grid.points"]);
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
  const proposal = exchangeOn(
    { ...input, createSearch, searches: input.model.pieces.map(createSearch) },
    thinned,
    false,
  );
  return { ...proposal, separation: undefined };
};
