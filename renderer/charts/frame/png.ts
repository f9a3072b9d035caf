/** A chart as a picture that stands alone: on its background, with its title and legend, at twice the resolution. */
import { Chart, Legend, Title, type LegendItem, type Plugin } from "chart.js";
import type { Range } from "../../../solver/numeric/intervals/boxes.ts";
import { backdropPlugin, datasetsOf, optionsOf, type Showing } from "./configuration.ts";
import { withEqualUnits } from "../../../solver/views/charts/extent.ts";
import type { Key } from "./scene.ts";

Chart.register(Legend, Title);

const ROOM_FOR_TITLE_AND_LEGEND = 70;

function legendItem({ label, colour, symbol, dashes = [] }: Key, fontColor: string): LegendItem {
  const pointStyle = symbol === "area" ? "rect" : symbol;
  const stroke = { strokeStyle: colour, lineWidth: symbol === "line" ? 2 : 0, lineDash: [...dashes] };
  return { text: label, fontColor, fillStyle: colour, pointStyle, ...stroke };
}

export function drawPng(
  showing: Showing,
  keys: readonly Key[],
  spans: [Range, Range],
  size: { readonly width: number; readonly height: number },
): Promise<Blob | null> {
  const { scene, theme } = showing;
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [Math.max(size.width, 640), Math.max(size.height, 300) + ROOM_FOR_TITLE_AND_LEGEND];
  const background: Plugin<"line"> = {
    id: "background",
    beforeDraw({ ctx: context, width, height }) {
      context.fillStyle = theme.surface;
      context.fillRect(0, 0, width, height);
    },
  };
  const font = { family: theme.font, size: 13 };
  const generateLabels = (): LegendItem[] => keys.map((key) => legendItem(key, theme.ink));
  const options = (shown: [Range, Range]): ReturnType<typeof optionsOf> => ({
    ...optionsOf(showing, shown),
    responsive: false,
    devicePixelRatio: 2,
    plugins: {
      title: { display: true, text: scene.title, color: theme.ink, font: { ...font, size: 15 } },
      legend: {
        display: keys.length > 1,
        position: "bottom",
        labels: { generateLabels, usePointStyle: true, boxHeight: 8, padding: 16, font },
      },
    },
  });
  const chart = new Chart(canvas, {
    type: "line",
    data: { datasets: datasetsOf(showing) },
    options: options(spans),
    plugins: [background, backdropPlugin(() => showing)],
  });
  if (scene.equalUnits) {
    chart.options = options(withEqualUnits(spans, chart.chartArea.width, chart.chartArea.height));
    chart.update("none");
  }
  // `toBlob` copies the pixels before it returns.
  const png = new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  chart.destroy();
  return png;
}
