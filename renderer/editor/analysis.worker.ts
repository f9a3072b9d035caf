import { analyse } from "./analysis.ts";

onmessage = ({ data }: MessageEvent<string>) => postMessage(analyse(data));
