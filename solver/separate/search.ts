import { NO_INDEX, type ModelFunction, type Piece } from "../evaluate/model.ts";
import { programOf } from "../evaluate/resident.ts";
import { searchAffine } from "./affine.ts";
import { CloudScout } from "./cloud-scout.ts";
import { LatticeScout } from "./lattice-scout.ts";
import { LineSearch } from "./line-search.ts";
import { hostPiece, MovingSearch, searchWhole } from "./moving/search.ts";
import { byHeight, type Peak, type PeakSearch, type ResidentSearch } from "./peak.ts";
import { kernels, NULL } from "../numeric/workspace/memory.ts";
import { NO_INDICES, type Points } from "../evaluate/points.ts";
import { SpaceSearch } from "./space-search.ts";

/** An index set that its `where` conditions leave empty has no peaks. */
export function createPeakSearch(piece: Piece, mustStop?: () => boolean): PeakSearch {
  const { moving, affine } = piece;
  if (affine) return searchAffine(piece, affine, mustStop);
  if (moving)
    return moving.isWhole
      ? searchWhole(moving, createPeakSearch(hostPiece(piece, moving), mustStop))
      : new MovingSearch(piece, moving, mustStop);
  const { dimension } = piece.g;
  if (dimension === 0) return searchAmong(piece.g, NO_INDICES);
  if (dimension === 1) return new LineSearch(piece, mustStop);
  return new SpaceSearch(piece, dimension <= 3 ? new LatticeScout(piece) : new CloudScout(piece), mustStop);
}

/** A search over fixed points only. Its peaks are those higher than the points before and after them. */
export function searchAmong(g: ModelFunction, { points, count }: Points): PeakSearch {
  const values = new Float64Array(count);
  const { dimension } = g;
  return {
    find(x) {
      g.values(x, points, count, values);
      if (dimension === 0) return [{ point: NO_INDEX, value: values[0] }];
      const peaks: Peak[] = [];
      for (let k = 0; k < count; k++) {
        if (values[k] <= values[k - 1] || values[k] < values[k + 1]) continue;
        peaks.push({ point: points.subarray(k * dimension, (k + 1) * dimension), value: values[k] });
      }
      return peaks.sort(byHeight);
    },
    put: () => (dimension === 0 ? putSingle(g) : undefined),
    climb: (x, point) => ({ point, value: g.value(x, point) }),
    remember: () => undefined,
    deepen: () => undefined,
  };
}

function putSingle(g: ModelFunction): ResidentSearch {
  const address = kernels.createSearch(programOf(g, "values"), NULL, NULL, false);
  return { address, takeBack: () => undefined };
}
