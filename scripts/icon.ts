/** Draws the installers' icon from the window's mark. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { launchChromium } from "../test/e2e/chromium.ts";
import { ROOT } from "./folders.ts";

const SIZE = 1024;
/** As macOS draws its own icons. */
const MARGIN = 100;

const mark = readFileSync(join(ROOT, "renderer/theme/mark.svg"), "utf8");
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: SIZE, height: SIZE } });
await page.setContent(`<body style="margin: ${MARGIN}px">${mark}</body>`);
await page.screenshot({ path: join(ROOT, "scripts/icon.png"), omitBackground: true });
await browser.close();
