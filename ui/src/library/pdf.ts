/** Draws a PDF as pictures, so that nothing in it can run, load or be clicked. */

import { GlobalWorkerOptions, getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import worker from "pdfjs-dist/legacy/build/pdf.worker.min.mjs?url";

const MOST_PAGES = 20;
const WIDTH = 1200;
GlobalWorkerOptions.workerSrc = worker;

/** Gives a remark if not every page was drawn. */
export async function draw(data: Uint8Array, into: HTMLElement): Promise<string | undefined> {
  const loading = getDocument({ data, disableFontFace: true, useWasm: false, verbosity: 0 });
  try {
    const pdf = await loading.promise;
    for (let n = 1; n <= Math.min(pdf.numPages, MOST_PAGES) && into.isConnected; n++) {
      const page = await pdf.getPage(n);
      const viewport = page.getViewport({ scale: WIDTH / page.getViewport({ scale: 1 }).width });
      const canvas = Object.assign(document.createElement("canvas"), { width: WIDTH, height: viewport.height });
      canvas.setAttribute("role", "img");
      canvas.setAttribute("aria-label", `Page ${n}`);
      canvas.style.width = "100%";
      await page.render({ canvas, viewport }).promise;
      into.append(canvas);
    }
    return pdf.numPages > MOST_PAGES ? `The first ${MOST_PAGES} of ${pdf.numPages} pages are shown.` : undefined;
  } finally {
    await loading.destroy();
  }
}
