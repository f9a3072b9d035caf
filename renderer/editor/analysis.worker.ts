import { analyse, type Question } from "./analysis.ts";

onmessage = ({ data }: MessageEvent<Question>) => postMessage(analyse(data.text, data));
